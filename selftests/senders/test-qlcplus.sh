#!/bin/bash
# SPDX-License-Identifier: GPL-2.0-only
# The real QLC+ sends a 32 x 32 panel to "ledstrip serve", by sACN and by Art-Net.
# It sends each universe from a thread of its own, so they arrive in any order.
# shellcheck source=selftests/senders/lib.sh
. "$(dirname "$0")/lib.sh"
# shellcheck source=selftests/senders/qlcplus.sh
. "$TOP/selftests/senders/qlcplus.sh"
fetch_qlcplus
enter_namespace
# shellcheck source=selftests/lib/tap.sh
. "$TOP/selftests/lib/tap.sh"

add_network
picture 01 >first
picture 02 >second
picture 03 >third
picture 01 32 >first.wired
picture 02 32 >second.wired

start_board --listen :: --sacn 1 --universe-pixels 160
start_qlcplus desk E1.31 '' first second
desk=$!
check 'sACN by multicast: a chase of two scenes' shows first second first
start_qlcplus spare E1.31 "multicast='0' ucastIP='$BOARD' priority='150'" third
spare=$!
check 'sACN by unicast: a desk of higher priority takes over' shows third
check 'the lower one is not shown meanwhile' keeps_showing third
stop $spare
check 'it is shown again when the higher one has timed out' shows first second
stop $board
expect 'sACN: no packet is bad' 0 "$(faults sacn)"

start_board --listen $BOARD --sacn 1 --universe-pixels 160
check 'sACN: a server that starts late, on one address, gets multicast too' shows first second
stop $board $desk

start_board --listen :: --artnet 0 --universe-pixels 160 --matrix 32x32 --serpentine
start_qlcplus desk ArtNet '' first second
desk=$!
check 'Art-Net by broadcast: the panel is shown as it is wired' shows first.wired second.wired
check 'Art-Net: QLC+ finds the board' eventually grep -q 'longName: .*ledstrip' desk.log
stop $board
expect 'Art-Net: no packet is bad' 0 "$(faults artnet)"

start_board --listen $BOARD --artnet 0 --universe-pixels 160
check 'Art-Net: a server that starts late, on one address, gets broadcast too' shows first second
stop $desk
start_qlcplus desk ArtNet "outputIP='$BOARD' transmitMode='Partial'" third
desk=$!
check 'Art-Net by unicast, with only the channels that are in use' shows third
stop $board $desk
finish
