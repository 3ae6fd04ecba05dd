"""A machine's device tree and devices, as Linux shows them in /sys, for machine/preload.c.

    machine = Machine(gpio, "Some Box", "maker,box")
    pio = machine.add_gpiochip("soc/pinctrl@300b000", "300b000.pinctrl", 256, cells=3)
    machine.add_device("i2c", "i2c", "i2c-gpio", {"scl-gpios": [pio.phandle, 7, 5, 6]})

The functions at the end build the parts of real machines that matter to paneld, in the shape that
Linux 6.12 and its device trees give them.
"""

import os
import shutil
import struct

from rig.shared import DEVICE

TREE = "sys/firmware/devicetree/base"


def encode(value):
    """A property from a string, a number, or a list of either."""
    items = value if isinstance(value, list) else [value]
    return b"".join(
        i.encode() + b"\0" if isinstance(i, str) else struct.pack(">I", i) for i in items
    )


def link(path, target):
    path.parent.mkdir(parents=True, exist_ok=True)
    path.symlink_to(os.path.relpath(target, path.parent))


class Machine:
    def __init__(self, gpio, model=None, *compatible):
        self.gpio, self.root, self.phandles, self.devices = gpio, gpio.root, 0, {}
        gpio.env["LD_PRELOAD"] = f"{DEVICE.with_name('machine.so')} {DEVICE}"
        if model:
            self.add_node("", {"model": model, "compatible": list(compatible)})

    def write(self, path, text=""):
        (self.root / path).parent.mkdir(parents=True, exist_ok=True)
        (self.root / path).write_text(text)

    def refuse(self, line, error):
        """Asking for the line fails with this errno, or with None works again."""
        if error:
            self.write(f"refused/{line}", "x" * error)
        else:
            (self.root / f"refused/{line}").unlink()

    def refusals(self):
        """How many the kernel has logged."""
        return len((self.root / "dmesg").read_text())

    def add_node(self, path, properties):
        """Returns its phandle."""
        node = self.root / TREE / path
        node.mkdir(parents=True, exist_ok=True)
        self.phandles += 1
        for name, value in (properties | {"phandle": self.phandles}).items():
            (node / name).write_bytes(encode(value))
        return self.phandles

    def add_gpiochip(self, path, label, lines, cells=2, names=()):
        chip = self.gpio.add_gpiochip(label, lines)
        chip.phandle = self.add_node(path, {"gpio-controller": [], "#gpio-cells": cells})
        link(self.root / "sys/bus/gpio/devices" / chip.name / "of_node", self.root / TREE / path)
        for offset, name in enumerate(names):
            chip[offset].state.name = name.encode()
        return chip

    def add_device(self, path, name, driver, properties, bus="platform"):
        """A node, its device, and a driver bound to that. Returns the device's folder."""
        self.add_node(path, properties)
        device = self.devices[name] = self.root / "sys/devices/platform" / name
        drivers = self.root / "sys/bus" / bus / "drivers"
        link(device / "of_node", self.root / TREE / path)
        link(device / "driver", drivers / driver)
        link(drivers / driver / name, device)
        link(self.root / "sys/bus" / bus / "devices" / name, device)
        (drivers / driver / "unbind").touch()
        return device

    def unbind(self, name):
        """The driver lets the device go, and what it made of it goes too."""
        device = self.devices[name]
        (device / "driver" / name).unlink()
        (device / "driver").unlink()
        for child in device.iterdir():
            if not child.is_symlink():
                shutil.rmtree(child)

    def add_tty(self, name, device, uart_type=None, console=False):
        """A port below a device. A UART has a type, which is 0 in an empty slot."""
        parent = self.root / "sys/devices/platform" / device
        if uart_type is not None:
            parent = parent / f"{device}:0/{device}:0.0"
        tty = parent / "tty" / name
        link(tty / "device", parent)
        link(self.root / "sys/class/tty" / name, tty)
        if uart_type is not None:
            (tty / "type").write_text(f"{uart_type}\n")
        if console:
            self.write("sys/class/tty/console/active", f"tty0 {name}\n")


PI_NAMES = """ID_SDA ID_SCL SDA1 SCL1 GPIO_GCLK GPIO5 GPIO6 SPI_CE1_N SPI_CE0_N SPI_MISO SPI_MOSI
    SPI_SCLK GPIO12 GPIO13 TXD1 RXD1 GPIO16 GPIO17""".split()


def raspberry_pi_3(gpio):
    """On a mainline kernel: I2C is on, Bluetooth has the PL011, and the console is ttyS1."""
    machine = Machine(gpio, "Raspberry Pi 3 Model B", "raspberrypi,3-model-b", "brcm,bcm2837")
    node = "soc/gpio@7e200000"
    machine.header = machine.add_gpiochip(node, "pinctrl-bcm2835", 54, names=PI_NAMES)

    def group(name, pins, function):
        return machine.add_node(f"{node}/{name}", {"brcm,pins": pins, "brcm,function": function})

    group("spi0-gpio7", [7, 8, 9, 10, 11], 4)
    i2c = {"pinctrl-0": group("i2c1-gpio2", [2, 3], 4)}
    machine.add_device("soc/i2c@7e804000", "3f804000.i2c", "i2c-bcm2835", i2c)
    pl011 = {"pinctrl-0": [group("gpclk2-gpio43", 43, 4), group("bt", [31, 32, 33], [1, 7, 7])]}
    machine.add_device("soc/serial@7e201000", "3f201000.serial", "uart-pl011", pl011, "amba")
    mini = {"compatible": "brcm,bcm2835-aux-uart", "pinctrl-0": group("uart1-gpio14", [14, 15], 2)}
    machine.add_device("soc/serial@7e215040", "3f215040.serial", "bcm2835-aux-uart", mini)
    machine.add_tty("ttyS1", "3f215040.serial", uart_type=3, console=True)
    for slot in (0, 2, 3):
        machine.add_tty(f"ttyS{slot}", "serial8250", uart_type=0)
    return machine


def amlogic(gpio, compatible, lines=85, ao_lines=15):
    machine = Machine(gpio, "An Amlogic box", compatible, "amlogic,g12a")
    machine.add_node("soc/pinctrl@40", {"compatible": "amlogic,meson-g12a-periphs-pinctrl"})
    machine.add_node("soc/pinctrl@14", {"compatible": "amlogic,meson-g12a-aobus-pinctrl"})
    machine.periphs = machine.add_gpiochip("soc/pinctrl@40/bank@40", "periphs-banks", lines)
    machine.aobus = machine.add_gpiochip("soc/pinctrl@14/bank@14", "aobus-banks", ao_lines)
    uart = machine.add_node("soc/pinctrl@14/uart-a-ao", {})
    mux = {"groups": ["uart_ao_a_tx", "uart_ao_a_rx"], "function": "uart_ao_a"}
    machine.add_node("soc/pinctrl@14/uart-a-ao/mux", mux)
    machine.add_device("soc/serial@3000", "ff803000.serial", "meson_uart", {"pinctrl-0": uart})
    machine.add_tty("ttyAML0", "ff803000.serial", uart_type=109, console=True)
    return machine


def allwinner_h6(gpio, compatible):
    machine = Machine(gpio, "An Allwinner box", compatible, "allwinner,sun50i-h6")
    machine.r_pio = machine.add_gpiochip("soc/pinctrl@7022000", "7022000.pinctrl", 64, cells=3)
    machine.pio = machine.add_gpiochip("soc/pinctrl@300b000", "300b000.pinctrl", 256, cells=3)
    pins = {"pins": ["PD25", "PD26"], "function": "i2c0"}
    i2c = {"pinctrl-0": machine.add_node("soc/pinctrl@300b000/i2c0-pins", pins)}
    machine.add_device("soc/i2c@5002000", "5002000.i2c", "mv64xxx_i2c", i2c)
    return machine


def rockchip(gpio):
    machine = Machine(gpio, "Pine64 Rock64", "pine64,rock64", "rockchip,rk3328")
    machine.add_node("pinctrl", {"compatible": "rockchip,rk3328-pinctrl"})
    machine.banks = [
        machine.add_gpiochip(f"pinctrl/gpio@ff2{n + 1}0000", f"gpio{n}", 32) for n in range(4)
    ]
    pins = {"rockchip,pins": [2, 0, 1, 0x59, 2, 1, 1, 0x5B, 2, 2, 0, 0x5B]}
    uart = {"pinctrl-0": machine.add_node("pinctrl/uart2-1/uart2m1-xfer", pins)}
    machine.add_device("serial@ff130000", "ff130000.serial", "dw-apb-uart", uart)
    return machine
