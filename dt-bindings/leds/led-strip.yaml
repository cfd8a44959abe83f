# SPDX-License-Identifier: (GPL-2.0-only OR BSD-2-Clause)
%YAML 1.2
---
$id: http://devicetree.org/schemas/leds/led-strip.yaml#
$schema: http://devicetree.org/meta-schemas/core.yaml#

title: Addressable LED strips on SPI

maintainers:
  - ledstrip maintainers <ledstrip@example.org>

description: |
  A chain of pixels, each of which keeps its own colour and passes the rest of
  the data on. Clocked chips use MOSI and SCLK. One-wire chips use MOSI alone
  and take each bit's value from the length of a pulse. No chip has a select
  input, so a strip sees everything that is sent on its bus.

  Pixels are numbered from 0, starting at the controller unless the strip is
  reversed or has a pixel-map. They need no nodes of their own. Add a child node
  to give LED properties to one pixel, or to a range of pixels, which is called
  a zone.

properties:
  compatible:
    oneOf:
      - description: Clocked chips
        enum:
          - apa,apa102
          - dms,p9813
          - greeled,lpd6803
          - greeled,lpd8806
          - newstar,hd107s
          - newstar,hd108
          - opsco,sk9822
          - shiji,apa102c
          - worldsemi,ws2801
      - description: One-wire chips
        enum:
          - apa,apa106
          - genesis,gs8208
          - greeled,fw1906
          - opsco,sk6812
          - sunmoon,sm16825
          - titanmec,tm1814
          - titanmec,tm1829
          - titanmec,tm1914
          - ucs,ucs1903
          - ucs,ucs2904
          - ucs,ucs8903
          - ucs,ucs8904
          - worldsemi,ws2805
          - worldsemi,ws2811
          - worldsemi,ws2812
          - worldsemi,ws2812b
          - worldsemi,ws2813
          - worldsemi,ws2814
          - worldsemi,ws2815
          - worldsemi,ws2816
      - description: Zephyr's names
        enum:
          - shiji,apa102  # apa,apa102
          - worldsemi,ws2812-spi  # worldsemi,ws2812
          - worldsemi,ws2812b-spi  # worldsemi,ws2812b

  reg:
    maxItems: 1

  '#address-cells':
    const: 1

  '#size-cells':
    const: 0

  label:
    description:
      The strip's name, unique among strips and groups. It is used in file
      names, and must still fit in 63 bytes when :rgb:pixel-N is added.
    pattern: '^(?!\.\.?$)[^/]{1,51}$'

  chain-length:
    description:
      Number of pixels on the wire after the skipped ones, including any that
      pixel-map leaves out. Without it, the strip has one pixel for each child
      node that is not a zone.
    $ref: /schemas/types.yaml#/definitions/uint32
    minimum: 1
    maximum: 65535

  skip-pixels:
    description:
      Number of pixels before pixel 0, such as one fitted as a level shifter.
      They stay black and are not part of chain-length.
    $ref: /schemas/types.yaml#/definitions/uint32
    maximum: 65535
    default: 0

  color-mapping:
    description:
      The order in which the chip takes its colours, as a list of
      LED_COLOR_ID_RED, _GREEN and _BLUE. An RGBW strip also lists
      LED_COLOR_ID_WHITE, and a five-channel strip adds LED_COLOR_ID_AMBER for
      its warm white. The default is the chip's usual order.
    $ref: /schemas/types.yaml#/definitions/uint32-array
    minItems: 3
    maxItems: 5
    uniqueItems: true
    items:
      maximum: 4

  pixel-map:
    description:
      Runs of positions on the wire, in the order in which the pixels are
      numbered. Positions count from 0 after the skipped pixels, and must be
      below chain-length. A position can be in only one run, and stays dark if
      it is in none. A child's reg and span count the mapped pixels.
    $ref: /schemas/types.yaml#/definitions/uint32-matrix
    minItems: 1
    maxItems: 65535
    items:
      items:
        - description: The first position.
          maximum: 65534
        - description: The last position. If it is the smaller, the run goes backwards.
          maximum: 65534

  reversed:
    description:
      Number the pixels from the far end of the strip, or from the end of
      pixel-map. Skipped pixels stay at the controller's end.
    type: boolean

  pixel-leds:
    description:
      Number of pixels, counted from pixel 0, that each get an LED device even
      if they have no child node.
    $ref: /schemas/types.yaml#/definitions/uint32
    maximum: 65535
    default: 4096

  linux,default-trigger:
    description: The default trigger of the LED that controls the whole strip.
    $ref: /schemas/types.yaml#/definitions/string

  led-pattern:
    description: The timing of that trigger, as described in common.yaml.
    $ref: /schemas/types.yaml#/definitions/uint32-matrix
    items:
      minItems: 2
      maxItems: 2

  default-state:
    description:
      The initial state of the LED that controls the whole strip. A strip cannot
      be read back, so "keep" means off.
    $ref: /schemas/types.yaml#/definitions/string
    enum: [on, off, keep]
    default: off

  default-color:
    description:
      The initial colour of the LED that controls the whole strip, as red, green
      and blue, then white and amber if the strip has them. White and amber
      default to 0.
    $ref: /schemas/types.yaml#/definitions/uint32-array
    minItems: 3
    maxItems: 5
    items:
      maximum: 255

  spi-cpha: true

  spi-cpol: true

  spi-max-frequency:
    description:
      The highest SPI clock to use. For a one-wire chip, the driver picks the
      best rate up to this one. Clocked chips run at this rate, or at their own
      maximum if that is lower.
    minimum: 1000

  fast-timing:
    description:
      The chips accept the shortest bit period and reset of the WS2812B family,
      and a 1 bit that is high for up to 800 ns. This raises the frame rate.
    type: boolean

  t0h-ns:
    description: High time of a 0 bit. It overrides the chip's default.
    minimum: 50
    maximum: 2000

  t1h-ns:
    description: High time of a 1 bit. It overrides the chip's default.
    minimum: 100
    maximum: 5000

  bit-period-ns:
    description: Time from one bit to the next. It overrides the chip's default.
    minimum: 400
    maximum: 8000

  reset-delay-us:
    description: Idle time that ends a frame. It overrides the chip's default.
    minimum: 10
    maximum: 10000

  refresh-interval-ms:
    description:
      The frame is sent again after this long without a change. By default only
      chips that need it are refreshed.
    minimum: 1
    maximum: 3600000

  invert-data:
    description: The data line passes through an inverting buffer.
    type: boolean

  vdd-supply:
    description: The strip's power supply.

  power-off-delay-ms:
    description:
      vdd-supply is switched off once the strip has been black for this long,
      and on again before the next lit frame.
    minimum: 1
    maximum: 3600000

  strip-max-microamp:
    description:
      Maximum current that the whole strip may draw. Brighter pictures are
      dimmed to fit. It must be at least what the dark strip draws, which is
      1000 microamps per pixel (2000 on WS2815), including skipped pixels.
    minimum: 1000

  channel-microamp:
    description:
      Current that one colour of one pixel draws at full brightness. It
      overrides the chip's default. Give one value for all colours, or one for
      each of the strip's colours in the order red, green, blue, white, amber.
      A TM1814 or SM16825 is programmed to this current.
    minItems: 1
    maxItems: 5
    items:
      minimum: 1
      maximum: 1000000

  retain-state-shutdown:
    description:
      The strip stays lit when the driver is unbound or the system shuts down.
    type: boolean

  retain-state-suspended:
    description: The strip stays lit while the system is suspended.
    type: boolean

patternProperties:
  '@[0-9a-f]+$':
    description: One pixel or, if the node has a span, a zone of several pixels.
    type: object
    $ref: /schemas/leds/common.yaml#
    unevaluatedProperties: false

    properties:
      reg:
        description: Index of the pixel, or of the zone's first pixel.
        items:
          - maximum: 65534

      span:
        description:
          Number of pixels in the zone, starting at reg. A zone is an additional
          LED that controls all of these pixels together.
        $ref: /schemas/types.yaml#/definitions/uint32
        minimum: 1
        maximum: 65535

      color:
        description:
          A single colour, such as LED_COLOR_ID_RED, is also the initial colour,
          unless the node has a default-color.

      label:
        pattern: '^(?!\.\.?$)[^/]{1,63}$'

      function:
        pattern: '^(?!\.\.?$)[^/]{1,41}$'

      function-enumerator:
        maximum: 0x7fffffff

      max-brightness:
        const: 255

      default-color:
        description:
          The initial colour, as red, green and blue, then white and amber if
          the strip has them. White and amber default to 0.
        $ref: /schemas/types.yaml#/definitions/uint32-array
        minItems: 3
        maxItems: 5
        items:
          maximum: 255

      white-balance:
        description:
          Scales red, green and blue, then white and amber, on these pixels. It
          multiplies the white balance of the strip. 255 leaves a colour as it
          is, and is the default for white and amber.
        $ref: /schemas/types.yaml#/definitions/uint32-array
        minItems: 3
        maxItems: 5
        items:
          maximum: 255

      color-mapping:
        description:
          The colour order of these pixels, if it differs from the rest of the
          strip. It must list the same colours as the strip's order, except that
          on an RGBW strip it can leave out white. That marks RGB pixels, which
          take three colours on the wire.
        $ref: /schemas/types.yaml#/definitions/uint32-array
        minItems: 3
        maxItems: 5
        uniqueItems: true
        items:
          maximum: 4

      color-index:
        description:
          The order in which this pixel takes its colours. The default is green,
          red, blue. It is allowed only in the form that OpenWrt uses, which is
          a worldsemi,ws2812b node with a child for every pixel and no
          chain-length.
        $ref: /schemas/types.yaml#/definitions/uint32-array
        minItems: 3
        maxItems: 3
        uniqueItems: true
        items:
          enum: [1, 2, 3]

    required:
      - reg

    dependencies:
      span:
        properties:
          color-index: false

required:
  - compatible
  - reg

dependencies:
  default-color: [chain-length]
  default-state: [chain-length]
  led-pattern: ['linux,default-trigger']
  linux,default-trigger: [chain-length]
  power-off-delay-ms: [vdd-supply]

allOf:
  - $ref: /schemas/spi/spi-peripheral-props.yaml#

  # Only the chips of the WS2812B family accept fast-timing.
  - if:
      properties:
        compatible:
          not:
            contains:
              enum:
                - opsco,sk6812
                - worldsemi,ws2811
                - worldsemi,ws2812
                - worldsemi,ws2812-spi
                - worldsemi,ws2812b
                - worldsemi,ws2812b-spi
                - worldsemi,ws2813
                - worldsemi,ws2814
                - worldsemi,ws2815
    then:
      properties:
        fast-timing: false

  # chain-length can be left out only if there are pixel nodes to count. Zones do not count.
  - if:
      patternProperties:
        '@[0-9a-f]+$':
          required:
            - span
    then:
      required:
        - chain-length

  # color-index belongs only to OpenWrt's form.
  - if:
      not:
        properties:
          compatible:
            contains:
              const: worldsemi,ws2812b
          chain-length: false
    then:
      patternProperties:
        '@[0-9a-f]+$':
          properties:
            color-index: false

  # Clocked chips have no pulse times and no reset.
  - if:
      properties:
        compatible:
          contains:
            enum:
              - apa,apa102
              - dms,p9813
              - greeled,lpd6803
              - greeled,lpd8806
              - newstar,hd107s
              - newstar,hd108
              - opsco,sk9822
              - shiji,apa102
              - shiji,apa102c
    then:
      properties:
        t0h-ns: false
        t1h-ns: false
        bit-period-ns: false
        reset-delay-us: false

  # Clocked chips that latch after a pause have a reset, but no pulse times.
  - if:
      properties:
        compatible:
          contains:
            const: worldsemi,ws2801
    then:
      properties:
        t0h-ns: false
        t1h-ns: false
        bit-period-ns: false

  # Chips with four colours.
  - if:
      properties:
        compatible:
          contains:
            enum:
              - titanmec,tm1814
              - ucs,ucs2904
              - ucs,ucs8904
              - worldsemi,ws2814
    then:
      properties:
        color-mapping:
          minItems: 4
          maxItems: 4
          items:
            maximum: 3

  # Chips with five colours.
  - if:
      properties:
        compatible:
          contains:
            enum:
              - greeled,fw1906
              - sunmoon,sm16825
              - worldsemi,ws2805
    then:
      properties:
        color-mapping:
          minItems: 5
          maxItems: 5
          items:
            maximum: 4

  # Chips that can have more than three colours. All others are RGB.
  - if:
      properties:
        compatible:
          not:
            contains:
              enum:
                - greeled,fw1906
                - opsco,sk6812
                - sunmoon,sm16825
                - titanmec,tm1814
                - ucs,ucs2904
                - ucs,ucs8904
                - worldsemi,ws2805
                - worldsemi,ws2812
                - worldsemi,ws2812-spi
                - worldsemi,ws2812b
                - worldsemi,ws2812b-spi
                - worldsemi,ws2813
                - worldsemi,ws2814
                - worldsemi,ws2815
    then:
      properties:
        color-mapping:
          minItems: 3
          maxItems: 3
          items:
            enum: [1, 2, 3]

  # Chips that are sold both as RGB and as RGBW.
  - if:
      properties:
        compatible:
          contains:
            enum:
              - opsco,sk6812
              - worldsemi,ws2812
              - worldsemi,ws2812-spi
              - worldsemi,ws2812b
              - worldsemi,ws2812b-spi
              - worldsemi,ws2813
              - worldsemi,ws2815
    then:
      properties:
        color-mapping:
          anyOf:
            - minItems: 3
              maxItems: 3
              items:
                enum: [1, 2, 3]
            - minItems: 4
              maxItems: 4
              items:
                maximum: 3

  # The remaining rules are the limits of individual chips.
  - if:
      properties:
        compatible:
          contains:
            const: titanmec,tm1814
    then:
      properties:
        refresh-interval-ms:
          maximum: 400
        channel-microamp:
          minItems: 1
          maxItems: 4
          items:
            minimum: 6500
            maximum: 38000

  - if:
      properties:
        compatible:
          contains:
            const: titanmec,tm1914
    then:
      properties:
        refresh-interval-ms:
          maximum: 300

  - if:
      properties:
        compatible:
          contains:
            const: genesis,gs8208
    then:
      properties:
        refresh-interval-ms:
          maximum: 500

  - if:
      properties:
        compatible:
          contains:
            const: sunmoon,sm16825
    then:
      properties:
        channel-microamp:
          minItems: 1
          maxItems: 5
          items:
            minimum: 10200
            maximum: 310000

unevaluatedProperties: false

examples:
  - |
    spi {
        #address-cells = <1>;
        #size-cells = <0>;

        led-controller@0 {
            compatible = "worldsemi,ws2812b";
            reg = <0>;
            label = "shelf";
            chain-length = <144>;
        };
    };

  - |
    // An RGBW strip on a 2 A supply, with a named pixel and a zone
    #include <dt-bindings/leds/common.h>

    spi {
        #address-cells = <1>;
        #size-cells = <0>;

        led-controller@0 {
            compatible = "opsco,sk6812";
            reg = <0>;
            #address-cells = <1>;
            #size-cells = <0>;
            label = "desk";
            chain-length = <60>;
            color-mapping = <LED_COLOR_ID_GREEN LED_COLOR_ID_RED
                             LED_COLOR_ID_BLUE LED_COLOR_ID_WHITE>;
            vdd-supply = <&strip_5v>;
            strip-max-microamp = <2000000>;

            multi-led@0 {
                reg = <0>;
                color = <LED_COLOR_ID_RGB>;
                function = LED_FUNCTION_STATUS;
                default-color = <0 255 0>;
                linux,default-trigger = "heartbeat";
            };

            multi-led@14 {
                reg = <20>;
                span = <40>;
                color = <LED_COLOR_ID_RGB>;
                function = LED_FUNCTION_BACKLIGHT;
                default-state = "on";
            };
        };
    };

  - |
    // A ring that breathes blue, numbered from the fourth pixel on the wire
    spi {
        #address-cells = <1>;
        #size-cells = <0>;

        led-controller@0 {
            compatible = "worldsemi,ws2812b";
            reg = <0>;
            label = "ring";
            chain-length = <12>;
            pixel-map = <3 11>, <0 2>;
            default-color = <0 0 255>;
            linux,default-trigger = "pattern";
            led-pattern = <0 2000>, <255 2000>;
        };
    };

  - |
    // OpenWrt's form
    #include <dt-bindings/leds/common.h>

    spi {
        #address-cells = <1>;
        #size-cells = <0>;

        leds@0 {
            compatible = "worldsemi,ws2812b";
            reg = <0>;
            #address-cells = <1>;
            #size-cells = <0>;
            spi-max-frequency = <3000000>;

            led@0 {
                reg = <0>;
                color = <LED_COLOR_ID_RGB>;
                function = LED_FUNCTION_POWER;
            };

            led@1 {
                reg = <1>;
                color = <LED_COLOR_ID_RGB>;
                function = LED_FUNCTION_WAN;
                color-index = <LED_COLOR_ID_RED LED_COLOR_ID_GREEN LED_COLOR_ID_BLUE>;
            };
        };
    };
...
