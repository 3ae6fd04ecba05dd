"""GPIO controllers with LED driver chips on their lines, below the daemon's real libgpiod.

    def test_hello(gpio, wired):
        panel = gpio.add_panel("tm1638")
        daemon = wired(panel.section("hall", board="led-and-key"))
        daemon.put("hall/text", "HELLO")
        wait_equal(panel.digits, masks("HELLO", 8))
        panel.press(k=3, ks=1)

The gpio fixture fails its test if any chip saw its datasheet broken, and wired() is paneld() with
env=gpio.env. Outside pytest, use "with Gpio() as gpio". The hardware outlives a daemon. Its
memory is shared, so it shows in the daemon's VmRSS but not in its RssAnon.
"""

import os
import shutil
import tempfile
from pathlib import Path

from rig.shared import DEVICE, GPIO_MAJOR, World


def section(name, **keys):
    """A [panel] section. None leaves a key out, and digit__1 stands for digit.1."""
    lines = [f"{k.replace('__', '.')} = {v}\n" for k, v in keys.items() if v is not None]
    return "".join([f"[panel {name}]\n", *lines])


class Line:
    """As a string, it is the CHIP:OFFSET of an INI file."""

    def __init__(self, gpiochip, offset):
        self.gpiochip, self.offset = gpiochip, offset
        self.index = gpiochip.state.first_line + offset
        self.state = gpiochip.world.line(self.index).contents

    def __str__(self):
        return f"{self.gpiochip.name}:{self.offset}"

    @property
    def consumer(self):
        """Who has the line, or None."""
        return self.state.consumer.decode() if self.state.owner else None

    @property
    def is_open_drain(self):
        return bool(self.state.flags & 0x40)

    def hold(self, consumer):
        """A kernel driver takes the line."""
        assert not self.state.owner
        self.state.consumer, self.state.owner = consumer.encode(), -1

    def free(self):
        self.state.consumer, self.state.owner = b"", 0


class Gpiochip:
    """/dev/gpiochipN. gpiochip[27] is a Line."""

    def __init__(self, gpio, number, label, lines, names):
        self.world, self.number, self.name = gpio.world, number, f"gpiochip{number}"
        self.node = gpio.root / "dev" / self.name
        self.state = self.world.add_gpiochip(number, lines).contents
        self.state.label = label.encode()
        self.lines = [Line(self, offset) for offset in range(lines)]
        for line in self.lines if names else ():
            line.state.name = names.format(line.offset).encode()

        device = gpio.root / "sys/bus/gpio/devices" / self.name
        device.mkdir(parents=True)
        (device / "dev").write_text(f"{GPIO_MAJOR}:{number}\n")
        (device / "subsystem").symlink_to("../..")
        (gpio.root / f"sys/dev/char/{GPIO_MAJOR}:{number}").symlink_to(device)
        self.restore()

    def __getitem__(self, offset):
        return self.lines[offset]

    def remove(self):
        """The node goes, and open descriptors give ENODEV for good."""
        self.node.unlink()
        self.world.remove_gpiochip(self.state)

    def restore(self):
        draft = self.node.with_name("draft")
        draft.write_bytes(bytes(self.number))
        draft.chmod(0o666)
        draft.rename(self.node)

    def forbid(self, forbidden=True):
        """Opening it gives EACCES."""
        self.state.forbidden = forbidden

    def alias(self, name):
        """A symbolic link in /dev, as Raspberry Pi OS has for gpiochip4."""
        self.node.with_name(name).symlink_to(self.name)


class Bus:
    """CLK and DIO, with the STB lines of the panels on them."""

    def __init__(self, knobs):
        self.knobs = knobs

    @property
    def ioctls(self):
        return self.knobs.ioctls

    def fail(self, after=0, count=1):
        """After so many more ioctls, count of them fail with EIO. count=0 mends the bus."""
        self.knobs.fail_until = 0
        self.knobs.fail_from = self.ioctls + after
        self.knobs.fail_until = self.knobs.fail_from + count

    @property
    def failures_pending(self):
        return self.ioctls < self.knobs.fail_until

    def slow_down(self, microseconds, every=1):
        """One ioctl in every so many sleeps before it moves the pins. every=0 ends that."""
        self.knobs.delay_ns, self.knobs.delay_every = microseconds * 1000, every

    def stall(self, stalled=True):
        """Ioctls do not return while this lasts."""
        self.knobs.stalled = stalled

    def set_bias_time(self, nanoseconds):
        """Linux sets a pin's pull-up again after turning it round. A Pi 3 takes 2 µs for that."""
        self.knobs.bias_ns = nanoseconds

    def set_rise_time(self, nanoseconds):
        """How long a released line takes to read high: 1200 at first."""
        self.knobs.rise_ns = nanoseconds


class Panel:
    """One chip. Its RAM starts as garbage, and its display off."""

    def __init__(self, world, chip, clk, dio, stb):
        self.world, self.chip, self.clk, self.dio, self.stb = world, chip, clk, dio, stb
        self.handle = world.add_panel(chip.encode(), clk.index, dio.index, stb.index if stb else -1)
        assert self.handle, f"no model of a {chip} on these lines"
        self.state = world.state(self.handle).contents
        self.log = world.log(self.handle).contents
        self.bus = Bus(world.knobs(self.handle).contents)
        self.wiring = {"clk": clk, "dio": dio, "stb": stb}

    def section(self, name, **keys):
        """The INI section for this wiring, with the chip's name unless a board is given."""
        chip = None if "board" in keys else self.chip
        return section(name, **{"chip": chip} | self.wiring | keys)

    def ram(self):
        return bytes(self.state.ram)[: self.state.ram_size]

    def grids(self):
        """A word for each grid that the mode scans, with SEG1 in bit 0. None while dark."""
        ram, size = self.ram(), self.state.bytes_per_grid
        words = [int.from_bytes(ram[i : i + size], "little") for i in range(0, len(ram), size)]
        return words[: self.state.grids] if self.state.on else None

    def digits(self):
        """SEG1-8 of grids()."""
        grids = self.grids()
        return grids and [word & 0xFF for word in grids]

    def on(self):
        return self.state.on

    def mode(self):
        return self.state.mode

    def control(self):
        """The last display control byte."""
        return self.state.control

    def registers(self):
        """MAX7219: by address. HT16K33: the last command of each kind, by its top nibble."""
        return bytes(self.state.registers)

    def changes(self):
        """How often RAM, mode or control has taken a new value. Constant means no flicker."""
        return self.state.changes

    def byte_count(self):
        return self.state.bytes

    def busy_ns(self):
        """Time spent inside transactions."""
        return self.state.busy_ns

    def mark(self):
        """The number of transactions so far."""
        return self.log.count

    def transactions(self, mark=0):
        """Those since the mark. The latest 4095 are kept."""
        return self.log.since(mark)

    def is_key_read(self, data):
        commands = {"tm1650": b"\x4f", "fd650": b"\x4f", "ht16k33": b"\x40"}
        return data[:1] == commands.get(self.chip, b"\x42")

    def writes(self, mark=0):
        """Transactions other than key reads, each as hex: ["40", "c0 3f"]."""
        return [t.data.hex(" ") for t in self.transactions(mark) if not self.is_key_read(t.data)]

    def key_reads(self, mark=0):
        return [t for t in self.transactions(mark) if self.is_key_read(t.data)]

    def press(self, k, ks):
        """The datasheet's numbers. On a TM1650, k is the DIG pin and ks the KI pin."""
        self.set_key(k, ks, True)

    def release(self, k, ks):
        self.set_key(k, ks, False)

    def set_key(self, k, ks, held):
        line, bit = k, ks - 1
        if self.chip == "ht16k33":
            line, bit = ks, k - 1
            self.world.scan_keys(self.handle)
        self.state.keys[line] = self.state.keys[line] & ~(1 << bit) | held << bit

    def set_stray_key_bits(self, mask):
        """Sets bits in every key byte, such as those that the datasheet leaves undefined."""
        self.state.stray_key_bits = mask

    def never_acknowledge(self):
        """A two-wire chip takes every byte, but leaves DIO alone in the ninth clock."""
        self.state.never_acknowledges = True

    def scramble(self):
        """As noise would: wrong RAM, wrong mode, fixed addressing, display off."""
        self.world.scramble(self.handle)

    def unplug(self):
        """The chip loses its power, and the bus this module's pull-ups."""
        self.world.plug(self.handle, False)

    def plug(self):
        self.world.plug(self.handle, True)

    def take_violations(self):
        """The first few as "rule (value)", where the value is nanoseconds or a byte."""
        found = self.state.violations[: self.state.violation_count]
        texts = [f"{violation.rule.decode()} ({violation.value})" for violation in found]
        self.state.violation_count = 0
        return texts

    def record_edges(self):
        """Starts the edge log on this panel's bus. One bus is recorded at a time."""
        edges = self.world.edges().contents
        edges.bus, edges.count = -1, 0
        edges.bus = self.clk.state.bus

    def edges(self):
        """(nanoseconds, "CLK", "DIO" or "STB", level) for each edge on this panel's pins."""
        pins = {"CLK": self.clk, "DIO": self.dio, "STB": self.stb}
        names = {line.index: name for name, line in pins.items() if line}
        edges = self.world.edges().contents
        recorded = edges.entries[: edges.count]
        return [(e.when, names[e.line], e.high) for e in recorded if e.line in names]


class Gpio:
    """A machine's hardware. It has no gpiochip until one is added or a panel needs one."""

    TWO_WIRE = "tm1637 hbs658 tm1640 tm1650 fd650 fd650-5grid fd655 fd6551 ht16k33".split()

    def __init__(self):
        # In memory, since writing back a mapped file would stall the daemon.
        self.root = Path(tempfile.mkdtemp(prefix="paneld-rig-", dir="/dev/shm")).resolve()
        self.root.chmod(0o755)
        (self.root / "dev").mkdir()
        (self.root / "sys/dev/char").mkdir(parents=True)
        self.world = World(self.root / "world")
        (self.root / "world").chmod(0o666)
        self.gpiochips, self.panels, self.ports, self.spare_lines = [], [], [], []
        self.controllers = []
        # To preload another library too, add it to this LD_PRELOAD after a space.
        self.env = {
            "LD_PRELOAD": str(DEVICE),
            "PANELD_RIG": str(self.root),
            "ASAN_OPTIONS": os.environ.get("ASAN_OPTIONS", "") + ":verify_asan_link_order=0",
        }

    def add_gpiochip(self, label, lines=32, names=None, number=None):
        """names is a pattern for the lines' names, such as "GPIO{}"."""
        if number is None:
            number = max((gpiochip.number + 1 for gpiochip in self.gpiochips), default=0)
        self.gpiochips.append(Gpiochip(self, number, label, lines, names))
        return self.gpiochips[-1]

    def spare_line(self):
        if not self.spare_lines:
            self.spare_lines = list(self.add_gpiochip(f"rig{len(self.gpiochips)}", 96).lines)
        return self.spare_lines.pop(0)

    def add_panel(self, chip, clk=None, dio=None, stb=None, beside=None, address=None):
        """Lines that are not given are spare ones. beside is a panel whose bus this one shares.

        A MAX7219 on another's stb is chained behind it. address is that of an HT16K33.
        """
        clk = beside.clk if beside else clk or self.spare_line()
        dio = beside.dio if beside else dio or self.spare_line()
        if chip not in self.TWO_WIRE:
            stb = stb or self.spare_line()
        panel = Panel(self.world, chip, clk, dio, stb)
        if address:
            panel.state.i2c_address, panel.wiring["address"] = address, hex(address)
        self.panels.append(panel)
        return panel

    def take_violations(self):
        return [
            f"{p.chip}: {text}" for p in self.panels + self.ports for text in p.take_violations()
        ]

    def __enter__(self):
        return self

    def __exit__(self, *_):
        for port in self.ports:
            port.unplug()
        self.world.destroy()
        shutil.rmtree(self.root)
