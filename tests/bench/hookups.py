"""Each family of chip on each bus that can drive it, with the clock that paneld gives it there."""

from typing import NamedTuple

from rig.controllers import I2cAdapter, SpiDevice
from rig.tm1652 import Tm1652
from rig.wait import wait_for

GPIO, SPI, I2C, SERIAL = "GPIO", "SPI", "I²C", "serial"
ONE_DIGIT = ("1238", "1239")
HT16K33_KEY_READ = 0x40


class Hookup(NamedTuple):
    chip: str
    bus: str
    khz: float
    clocks_a_byte: int  # with an acknowledgement, or a serial line's start, parity and stop bits
    has_keys: bool

    def __str__(self):
        return f"{self.chip.upper()} on {self.bus}"

    @property
    def byte_ns(self):
        return self.clocks_a_byte * 1e6 / self.khz

    def connect(self, gpio):
        """Returns the chip, and a function that counts the calls which have reached its wires."""
        if self.bus == SERIAL:
            chip = Tm1652(gpio)
            return chip, chip.mark
        if self.bus == GPIO:
            chip = gpio.add_panel(self.chip)
            return chip, lambda: chip.bus.ioctls
        number = len(gpio.controllers)
        host = I2cAdapter(gpio, number) if self.bus == I2C else SpiDevice(gpio, f"{number}.0")
        return host.add_panel(self.chip), lambda: host.messages

    def writes(self, chip, mark):
        sent = chip.transactions(mark)
        return [t for t in sent if not (self.has_keys and chip.is_key_read(t.data))]

    def bytes_on_wire(self, transaction):
        """An HT16K33's model leaves out its address, which a key read sends twice."""
        if self.chip != "ht16k33":
            return len(transaction.data)
        return len(transaction.data) + (2 if transaction.data[0] == HT16K33_KEY_READ else 1)

    def wire_ns(self, transactions):
        """The time that their bits alone take."""
        return sum(map(self.bytes_on_wire, transactions)) * self.byte_ns

    def wait_for_digit(self, chip, mark):
        """The writes since the mark, once one has data. A lone byte is only a command."""

        def finished():
            writes = self.writes(chip, mark)
            return writes if writes and len(writes[-1].data) > 1 else None

        return wait_for(finished, f"a digit on the {self}")


TM1638 = Hookup("tm1638", GPIO, 500, 8, True)
TM1637 = Hookup("tm1637", GPIO, 100, 9, True)
HT16K33_I2C = Hookup("ht16k33", I2C, 100, 9, True)
MAX7219_SPI = Hookup("max7219", SPI, 500, 8, False)
HOOKUPS = [
    Hookup("tm1628", GPIO, 500, 8, True),
    TM1638,
    TM1638._replace(bus=SPI),
    TM1637,
    Hookup("tm1640", GPIO, 500, 8, False),
    Hookup("tm1650", GPIO, 100, 9, True),
    Hookup("tm1650", I2C, 100, 9, True),
    HT16K33_I2C._replace(bus=GPIO),
    HT16K33_I2C,
    MAX7219_SPI._replace(bus=GPIO),
    MAX7219_SPI,
    Hookup("tm1652", SERIAL, 19.2, 11, False),
]
