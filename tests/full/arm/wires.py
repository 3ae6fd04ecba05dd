"""An LED&KEY, by default the manual's first, as a logic analyser on the Pi would see it.

The registers are in chapter 6 of "BCM2835 ARM Peripherals", and the commands in the TM1638's sheet.
"""

import re

from rig.daemon import SOURCE

WRITE = re.compile(rb"addr 0x(\w+) value 0x(\w+) size \d+ name 'bcm2835_gpio'")
GPFSEL0, GPFSEL2, GPSET0, GPCLR0 = 0x00, 0x08, 0x1C, 0x28
OUTPUT = 0b001

# H, E, L, L and O on segments a to g, and three dark digits.
HELLO = "76 79 38 38 3f 00 00 00"


def first_panel():
    """The section [panel hall] of an LED&KEY, from the README or else from the manual."""
    pages = [SOURCE / "README.md", *sorted(SOURCE.glob("docs/*.md"))]
    text = "\n".join(page.read_text() for page in pages)
    return re.search(r"(?m)^\[panel hall\]\nboard = led-and-key\n(\w+ = GPIO.*\n){3}", text)[0]


class Analyser:
    """Follows the register writes that the Pi makes from now on. Only GPIO0-29 are decoded."""

    def __init__(self, pi, ini=None):
        pins = dict(re.findall(r"(\w+) = GPIO(\d+)", ini or first_panel()))
        self.clk, self.dio, self.stb = (int(pins[name]) for name in ("clk", "dio", "stb"))
        self.trace = pi.folder / "trace"
        self.position = self.trace.stat().st_size
        self.functions, self.latch = [0] * 30, 0
        self.bits, self.ram, self.lit, self.key_scans = [], bytearray(16), False, 0

    def level(self, pin):
        """A pin that is not driven is pulled up."""
        return self.latch >> pin & 1 if self.functions[pin] == OUTPUT else 1

    def write_register(self, offset, value):
        clk, stb = self.level(self.clk), self.level(self.stb)
        if GPFSEL0 <= offset <= GPFSEL2:
            first = offset // 4 * 10
            self.functions[first : first + 10] = [value >> 3 * pin & 7 for pin in range(10)]
        elif offset == GPSET0:
            self.latch |= value
        elif offset == GPCLR0:
            self.latch &= ~value

        if self.level(self.clk) > clk and not stb:
            self.bits.append(self.level(self.dio))
        if self.level(self.stb) > stb:
            self.end_transaction()

    def end_transaction(self):
        bits, self.bits = self.bits, []
        if not bits:
            return
        assert len(bits) % 8 == 0, f"a transaction of {len(bits)} bits"
        number = sum(bit << place for place, bit in enumerate(bits))
        command, *data = number.to_bytes(len(bits) // 8, "little")
        if command & 0xF0 == 0xC0:
            self.ram[command & 0x0F : (command & 0x0F) + len(data)] = data
        elif command & 0xF0 == 0x80:
            self.lit = bool(command & 0x08)
        elif command == 0x42 and data == [0xFF] * 4:  # the host leaves DIO to the chip
            self.key_scans += 1

    def catch_up(self):
        with self.trace.open("rb") as trace:
            trace.seek(self.position)
            lines = trace.read().rpartition(b"\n")[0]
        self.position += len(lines)
        for address, value in WRITE.findall(lines):
            self.write_register(int(address, 16) & 0xFFF, int(value, 16))
        return self

    def digits(self):
        """The LED&KEY has its digits at the even addresses. None while the display is off."""
        return self.ram[0::2].hex(" ") if self.catch_up().lit else None
