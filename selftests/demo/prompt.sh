#!/bin/sh
# SPDX-License-Identifier: GPL-2.0-only
# The prompt of "make shell", in the guest.

mkdir -p /etc
cat <<'END'

Five simulated strips are attached, and one bus is free. Try:

  echo 255 > /sys/class/leds/ws2812b:rgb:pixel-0/brightness
  ledstrip fill apa102 orange
  ledstrip add desk chip=apa102 length=12
  strips      # draws what the chips show
  tour        # the demo
  exit

END
PS1='\w # ' setsid cttyhack sh
exit 0
