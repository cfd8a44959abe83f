# shellcheck shell=bash
# "ledstrip test" on a strip that nothing describes, answered from a chip model.
# shellcheck source=selftests/add/guest/lib.sh
. /add/guest/lib.sh

# colour PIXEL: what a person would call it. Both whites look white.
colour() {
	local names=(red green blue white white) channel found=dark

	for channel in 0 1 2 3 4; do
		[[ ${1:2*channel:2} == *[1-9a-f]* ]] || continue
		[ "$found" = dark ] && found=${names[channel]} || found=other
	done
	echo "$found"
}

# all_red PIXEL...
all_red() {
	[[ $(colour "$1") == red && " $*" =~ ^( $1)+$ ]]
}

# answer QUESTION PIXEL...: what someone who looks at those pixels would say.
answer() {
	case $1 in
	*'Which bus'*) echo "${choice:?}" ;;
	*'clock wire,'*) echo "${clock:?}" ;;
	*'first pixel?'*) colour "$2" ;;
	*'warm or the cold'*) [ "${2:8:2}" = 00 ] && echo cold || echo warm ;;
	*'the same red?'*) all_red "${@:2:8}" && echo yes || echo no ;;
	*'whole strip red?'*) all_red "${@:2}" && echo yes || echo no ;;
	*'lit pixel red?'*) [[ " ${*:2}" =~ ^( ..0+)+$ ]] && echo yes || echo no ;;
	*'lit now?'*) [[ ${*:2} == *[1-9a-f]* ]] && echo yes || echo no ;;
	*'Add it?'*) echo "${add:-yes}" ;;
	*'called?'*) echo found ;;
	esac
}

# clock=ANSWER [bus=NAME choice=NUMBER] search CHIP PIXELS ORDER: leaves the last words in "report".
search() {
	local text pixels questions=0

	rm -f answers wire
	mkfifo answers
	exec {answers}<>answers
	while IFS= read -r -d ']' text && ((++questions < 80)); do
		cat "$SIM/${bus:-bus1}/capture0" >>wire
		read -ra pixels < <(replay --last "$@" <wire)
		answer "$text" "${pixels[@]}" >&"$answers"
	done < <(exec {answers}>&- && ledstrip test --new <answers 2>&1)
	exec {answers}>&-
	printf %s "$text" >report
	echo "# $1: $questions questions"
}

# finds CLOCK CHIP PIXELS ORDER
finds() {
	start_afresh
	clock=$1 search "${@:2}"
	expect "$3 $2 pixels in $4 order" "spi=spi11.0 controller=bus1 chip=$2 length=$3 order=${4,,}" \
		"$(saved found || cat report)"
}

finds no ws2812b 300 GRB
expect 'the trial strip is gone' 'found:ws2812b:300 tree:ws2812b:3' "$(listed)"
finds no sk6812 30 GRBW
finds no ws2805 20 GRBAW
finds yes apa102 144 BGR
finds yes lpd8806 32 GRB
finds yes lpd6803 50 RGB
finds yes ws2801 1 RBG
finds unsure ws2812b 64 BRG
finds no ws2816 9 GRB

start_afresh
plug south
clock=no bus=south choice=1 add=no search ws2812b 400 GRB
length=$(sed -n 's/^sudo ledstrip add strip spi=spi0.0 chip=ws2812b length=\([0-9]*\) .*/\1/p' report)
works 'on a chosen bus that limits the length, it finds the longest' add a spi=spi0 "length=$length"
refuses 'which is the longest' 1 "at most $length" ledstrip change a length=$((length + 1))

start_afresh
echo spi12.0 >/sys/bus/spi/drivers/leds-strip/unbind
refuses 'with no strip, it needs no option; a dark strip gets the pin' 1 \
	'belongs on the MOSI pin of spi11' ledstrip test <<<$'no\ndark\ndark\ndark'
refuses 'an unlikely chip' 1 'none of the likely chips' ledstrip test <<<$'no\nother\ndark\ndark'
refuses 'the answers run out' 1 'the answers ended' ledstrip test <<<no
check 'each leaves the bus to spidev' test -e /dev/spidev11.0 -a ! -e $CONFIG/strips/test-spi11.0
refuses 'it needs root' 1 'sudo ledstrip test' su user -c 'ledstrip test'
echo spi12.0 >/sys/bus/spi/drivers_probe

ledstrip add shelf length=4 order=brg reversed >/dev/null
expect 'an added strip gets the change to run' 'sudo ledstrip change shelf chip=ws2812b length=4 order=grb' \
	"$(printf '%s\n' g r b d y y y | ledstrip test shelf | tail -n 1)"
finish
