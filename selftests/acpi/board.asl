// SPDX-License-Identifier: GPL-2.0-only
/* The simulated controller, with a strip on chip select 1. The manual's example is on 0. */
DefinitionBlock ("", "SSDT", 2, "", "SPISIM", 1)
{
    External (\_SB.PCI0, DeviceObj)

    Device (\_SB.PCI0.SPI1)
    {
        Name (_HID, "PRP0001")
        Name (_DSD, Package () {
            ToUUID ("daffd814-6eba-4d8c-8a91-bc9bbf4aa301"),
            Package () {
                Package () { "compatible", "ledstrip,spi-sim" },
            },
        })

        Device (DESK)
        {
            Name (_HID, "PRP0001")
            Name (_CRS, ResourceTemplate () {
                SpiSerialBus (1, PolarityLow, FourWireMode, 8, ControllerInitiated, 4000000,
                              ClockPolarityHigh, ClockPhaseSecond, "\\_SB.PCI0.SPI1")
            })
            Name (_DSD, Package () {
                ToUUID ("daffd814-6eba-4d8c-8a91-bc9bbf4aa301"),
                Package () {
                    Package () { "compatible", Package () { "acme,desk", "apa,apa102" } },
                    Package () { "label", "desk" },
                    Package () { "chain-length", 10 },
                    Package () { "color-mapping", Package () { 3, 2, 1 } },
                    Package () { "strip-max-microamp", 1000000 },
                    Package () { "skip-pixel", 1 },
                },
            })
        }
    }
}
