"""The kernel's I2C adapters and SPI devices, in front of the same chip models as rig/gpio.py has.

    adapter = I2cAdapter(gpio, 1)
    panel = adapter.add_panel("ht16k33", address=0x71)
    daemon = wired(panel.section("hall", board="adafruit-14seg"))

What each kind of controller can do is as its Linux driver has it.
"""

import errno
import shutil

CPHA, CPOL, CS_HIGH, LSB_FIRST, THREE_WIRE = 0x01, 0x02, 0x04, 0x08, 0x10

I2C_KINDS = {
    "bcm2835": {"nak_error": errno.EREMOTEIO},
    "i2c-gpio": {"nak_error": errno.ENXIO, "can_ignore_nak": True},
    "output-only": {"nak_error": errno.ENXIO, "write_only": True},
    "smbus": {"nak_error": errno.ENXIO, "smbus_only": True},
}
SPI_KINDS = {
    "bcm2835": {"mode_bits": CPOL | CPHA | CS_HIGH | THREE_WIRE},
    "bcm2835aux": {"mode_bits": CPOL | CS_HIGH},
    "meson": {"mode_bits": CPOL | CPHA | CS_HIGH, "speed_hz_min": 325_000},
    "sun6i": {"mode_bits": CPOL | CPHA | CS_HIGH | LSB_FIRST},
    # A TV box's device tree has asked for these modes already.
    "spi-gpio": {
        "mode_bits": CPOL | CPHA | CS_HIGH | LSB_FIRST | THREE_WIRE,
        "mode": LSB_FIRST | THREE_WIRE,
        "selects_first": True,
    },
}


class Controller:
    """A device node, its folder in /sys, and the GPIO lines that its kernel driver holds."""

    def __init__(self, gpio, node, folder, lines, abilities):
        self.gpio, self.path = gpio, f"/dev/{node}"
        self.node, self.folder = gpio.root / "dev" / node, gpio.root / folder
        self.lines = {pin: line or gpio.spare_line() for pin, line in lines.items()}
        self.index = len(gpio.controllers)
        gpio.controllers.append(self)
        self.state = gpio.world.controller(self.index).contents
        indexes = {f"{pin}_line": line.index for pin, line in self.lines.items()}
        for field, value in (indexes | abilities).items():
            setattr(self.state, field.replace("stb", "select"), value)
        self.restore()

    def restore(self):
        self.folder.mkdir(parents=True, exist_ok=True)
        draft = self.node.with_name("draft")
        draft.write_bytes(bytes(self.index))
        draft.chmod(0o666)
        draft.rename(self.node)

    def unbind(self):
        """The node goes and open descriptors are dead, but the kernel still has the device."""
        self.node.unlink()
        self.state.generation += 1

    def remove(self):
        shutil.rmtree(self.folder)
        self.unbind()

    def forbid(self, forbidden=True):
        """Opening it gives EACCES."""
        self.state.forbidden = forbidden

    def fail(self, error):
        """Every message fails with this errno. 0 ends that."""
        self.state.fail_with = error

    @property
    def messages(self):
        """How many system calls have tried to reach the wires."""
        return self.state.messages


class I2cAdapter(Controller):
    """/dev/i2c-N. Give clk and dio to put it on certain GPIO lines."""

    def __init__(self, gpio, number=1, kind="bcm2835", name=None, clk=None, dio=None):
        self.name = name or f"{kind} (i2c@{number})"
        abilities = I2C_KINDS[kind] | {"minor": number}
        folder = f"sys/bus/i2c/devices/i2c-{number}"
        super().__init__(gpio, f"i2c-{number}", folder, {"clk": clk, "dio": dio}, abilities)

    def restore(self):
        self.folder.mkdir(parents=True, exist_ok=True)
        (self.folder / "name").write_text(self.name + "\n")
        super().restore()

    def add_panel(self, chip, address=None):
        panel = self.gpio.add_panel(chip, **self.lines, address=address)
        panel.wiring = {"i2c": self.path, "address": address and hex(address)}
        return panel

    def bind_driver(self, address):
        """A kernel driver takes an address. 0 frees it."""
        self.state.driver_address = address


class SpiDevice(Controller):
    """/dev/spidevB.C. beside is another chip select of the same controller."""

    def __init__(self, gpio, name="0.0", kind="bcm2835", beside=None, **lines):
        shared = {"clk": beside.lines["clk"], "dio": beside.lines["dio"]} if beside else {}
        lines = dict.fromkeys(["clk", "dio", "stb"]) | shared | lines
        abilities = {"is_spi": True, "speed_hz": 125_000_000, "minor": len(gpio.controllers)}
        folder = f"sys/bus/spi/devices/spi{name}"
        super().__init__(gpio, f"spidev{name}", folder, lines, abilities | SPI_KINDS[kind])

    def add_panel(self, chip):
        """A further MAX7219 joins the end of the chain."""
        panel = self.gpio.add_panel(chip, **self.lines)
        panel.wiring = {"spi": self.path}
        return panel
