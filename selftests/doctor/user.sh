# SPDX-License-Identifier: GPL-2.0-only
# shellcheck shell=bash
# From a user without a group to one who can light a strip and save its settings.
# shellcheck source=selftests/doctor/lib.sh
. /doctor/lib.sh

user=pi finds "no group" "there is no leds group.* / Install"
echo leds:x:900: >>/etc/group
user=pi finds "not a member" "pi is not in the leds group. / Run 'sudo usermod -aG leds pi'"
SUDO_USER=pi finds "nor under sudo" "pi is not in the leds group"
mkfifo -m 666 logged-in joined
su pi -c 'echo >/tmp/logged-in; timeout 60 cat /tmp/joined; ledstrip doctor' >session &
timeout 60 cat logged-in >/dev/null
sed -i 's/^leds:.*/&pi/' /etc/group
timeout 60 sh -c ': >joined'
wait
check "a member who has not logged in again" grep "pi joined the leds group after this login" session
user=pi finds "no udev rule" "udev has not given /dev/ledstrip/shelf to the leds group. / Run: sudo"
chgrp leds /dev/ledstrip/shelf /sys/class/ledstrip/shelf/frame
chmod g+w /dev/ledstrip/shelf /sys/class/ledstrip/shelf/frame
user=pi finds "nowhere to save" "cannot save settings in /var/lib/ledstrip. / Run: sudo $SETUP add"
$SETUP add 2>/dev/null
chmod a+rx /var /var/lib
user=pi healthy "a member, without root"
mount -t tmpfs -o ro none /var/lib
user=pi finds "a read-only /var/lib" "/var/lib/ledstrip is read-only.* / Mount"
umount /var/lib

chmod 700 $BOOT
user=pi finds "a boot partition for root alone" "cannot read $BOOT/config.txt.* / Run: sudo ledstrip"
chmod 755 $BOOT
finish
