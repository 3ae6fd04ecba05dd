"""Usage: library_host.py BOARD NUMBER COUNT

Drives COUNT boards with the library that their owners use, through /dev/i2c-NUMBER or
/dev/spidevNUMBER.0. Each line of input is a call in JSON, such as ["show", "12.34"], and is
answered with the nanoseconds that it took. rig/libraries.py runs this in the libraries' own Python.
"""

import json
import sys
import time

FIRST_ADDRESS = 0x70


class Adafruit:
    def __init__(self, kind, number, count):
        from adafruit_blinka import Lockable
        from adafruit_blinka.microcontroller.generic_linux.i2c import I2C
        from adafruit_ht16k33 import segments

        # This is what busio.I2C makes, but that class works only on a computer that it knows.
        class Bus(I2C, Lockable):
            pass

        addresses = [FIRST_ADDRESS + i for i in range(count)]
        self.display = getattr(segments, kind)(Bus(number), addresses)
        self.display.auto_write = False

    def show(self, text):
        self.display.fill(False)
        self.display.print(text)
        self.display.show()

    def light(self, indicator):
        setattr(self.display, indicator, True)
        self.display.show()

    def set_level(self, level):
        self.display.brightness = level / 15


class SparkFun:
    def __init__(self, number, count):
        from qwiic_alphanumeric import QwiicAlphanumeric
        from qwiic_i2c.linux_i2c import LinuxI2C

        self.display = QwiicAlphanumeric(i2c_driver=LinuxI2C(number))
        if self.display.begin(*range(FIRST_ADDRESS, FIRST_ADDRESS + count)) is False:
            sys.exit("the display does not answer")

    def show(self, text):
        self.display.print(text)

    def set_level(self, level):
        self.display.set_brightness(level)


class Luma:
    def __init__(self, number, count):
        from luma.core.interface.serial import noop, spi
        from luma.core.virtual import sevensegment
        from luma.led_matrix.device import max7219

        self.device = max7219(spi(port=number, gpio=noop()), cascaded=count)
        self.display = sevensegment(self.device)

    def show(self, text):
        self.display.text = text

    def set_level(self, level):
        self.device.contrast(level << 4)


BOARDS = {
    "adafruit-7seg": (Adafruit, "Seg7x4"),
    "adafruit-7seg-large": (Adafruit, "BigSeg7x4"),
    "adafruit-14seg": (Adafruit, "Seg14x4"),
    "sparkfun-alphanumeric": (SparkFun,),
    "max7219-8digit": (Luma,),
}


def main(board, number, count):
    kind, *options = BOARDS[board]
    library = kind(*options, int(number), int(count))
    print(0, flush=True)
    for method, *arguments in map(json.loads, sys.stdin):
        start = time.monotonic_ns()
        getattr(library, method)(*arguments)
        print(time.monotonic_ns() - start, flush=True)


if __name__ == "__main__":
    main(*sys.argv[1:])
