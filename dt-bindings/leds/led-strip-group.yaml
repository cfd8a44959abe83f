# SPDX-License-Identifier: (GPL-2.0-only OR BSD-2-Clause)
%YAML 1.2
---
$id: http://devicetree.org/schemas/leds/led-strip-group.yaml#
$schema: http://devicetree.org/meta-schemas/core.yaml#

title: Group of addressable LED strips

maintainers:
  - ledstrip maintainers <ledstrip@example.org>

description:
  Strips on separate buses that form one run of pixels, joined end to end and
  updated together. The strips are described in led-strip.yaml.

properties:
  compatible:
    const: led-strip-group

  label:
    description: The group's name, unique among strips and groups.
    pattern: '^(?!\.\.?$)[^/]{1,63}$'

  strips:
    description:
      The member strips, in the order in which their pixels are numbered. A
      strip can be listed only once, and in only one group. All members must
      have the same colours, such as RGB or RGBW.
    $ref: /schemas/types.yaml#/definitions/phandle-array
    minItems: 1
    maxItems: 32
    uniqueItems: true
    items:
      maxItems: 1

  strip-max-microamp:
    description: Maximum current that all of the strips may draw together.
    minimum: 1000

required:
  - compatible
  - strips

additionalProperties: false

examples:
  - |
    spi-0 {
        #address-cells = <1>;
        #size-cells = <0>;

        left_strip: led-controller@0 {
            compatible = "worldsemi,ws2812b";
            reg = <0>;
            chain-length = <300>;
        };
    };

    spi-1 {
        #address-cells = <1>;
        #size-cells = <0>;

        right_strip: led-controller@0 {
            compatible = "worldsemi,ws2812b";
            reg = <0>;
            chain-length = <240>;
        };
    };

    led-strip-group {
        compatible = "led-strip-group";
        label = "wall";
        strips = <&left_strip>, <&right_strip>;
    };
...
