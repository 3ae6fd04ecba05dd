"""The preloaded device as ctypes sees it. The structs mirror device/world.h and model/model.h."""

import ctypes
import functools
from ctypes import (
    POINTER,
    Structure,
    c_bool,
    c_char,
    c_char_p,
    c_int,
    c_int32,
    c_int64,
    c_uint8,
    c_uint16,
    c_uint32,
    c_uint64,
    c_void_p,
)
from typing import NamedTuple

from rig.daemon import BUILD

DEVICE = BUILD / "tests" / "rig" / "device.so"
GPIO_MAJOR = 60


def struct(name, /, **fields):
    return type(name, (Structure,), {"_fields_": list(fields.items())})


class Transaction(NamedTuple):
    """Times are those of time.monotonic_ns(). Key bytes follow their command in data."""

    start: int
    last_clock: int
    end: int
    data: bytes


Entry = struct(
    "Entry", start=c_int64, last_clock=c_int64, end=c_int64, size=c_uint8, bytes=c_uint8 * 23
)


class Log(Structure):
    _fields_ = [("count", c_uint64), ("entries", Entry * 4096)]

    def since(self, mark):
        """The transactions from number mark on, or as many of the latest as the ring has."""
        count, size = self.count, len(self.entries)
        entries = (self.entries[n % size] for n in range(max(mark, count - size + 1), count))
        return [
            Transaction(e.start, e.last_clock, e.end, bytes(e.bytes)[: e.size]) for e in entries
        ]


Violation = struct("Violation", rule=c_char * 64, value=c_int64)
State = struct(
    "State",
    ram=c_uint8 * 16,
    keys=c_uint16 * 5,
    stray_key_bits=c_uint8,
    ram_size=c_uint8,
    bytes_per_grid=c_uint8,
    mode=c_uint8,
    grids=c_uint8,
    control=c_uint8,
    on=c_bool,
    changes=c_uint32,
    violation_count=c_uint32,
    bytes=c_uint64,
    busy_ns=c_uint64,
    violations=Violation * 8,
    never_acknowledges=c_bool,
    i2c_address=c_uint8,
    registers=c_uint8 * 16,
)
GpiochipState = struct(
    "GpiochipState",
    label=c_char * 32,
    first_line=c_uint32,
    line_count=c_uint32,
    generation=c_uint32,
    forbidden=c_bool,
)
LineState = struct(
    "LineState",
    name=c_char * 32,
    consumer=c_char * 32,
    owner=c_int32,
    flags=c_uint32,
    high=c_bool,
    pin=c_uint8,
    bus=c_uint16,
    panel=c_uint16,
)
Knobs = struct(
    "Knobs",
    ioctls=c_uint64,
    rise_ns=c_int64,
    bias_ns=c_int64,
    fail_from=c_uint64,
    fail_until=c_uint64,
    delay_ns=c_int64,
    delay_every=c_uint32,
    stalled=c_bool,
)
Edge = struct("Edge", when=c_int64, line=c_uint32, high=c_bool)
Edges = struct("Edges", bus=c_int32, count=c_uint32, entries=Edge * 131072)
ControllerState = struct(
    "ControllerState",
    is_spi=c_bool,
    minor=c_uint32,
    clk_line=c_uint32,
    dio_line=c_uint32,
    select_line=c_uint32,
    generation=c_uint32,
    forbidden=c_bool,
    fail_with=c_int32,
    messages=c_uint64,
    nak_error=c_int32,
    can_ignore_nak=c_bool,
    write_only=c_bool,
    smbus_only=c_bool,
    driver_address=c_uint8,
    mode_bits=c_uint32,
    mode=c_uint32,
    speed_hz=c_uint32,
    speed_hz_min=c_uint32,
    selects_first=c_bool,
)
Port = struct("Port", device=c_uint64, has_parity=c_bool, parity_enabled=c_bool, writes=Log)

# The result, then the arguments after the world.
FUNCTIONS = {
    "destroy": (None,),
    "add_gpiochip": (POINTER(GpiochipState), c_int, c_int),
    "remove_gpiochip": (None, POINTER(GpiochipState)),
    "add_panel": (c_void_p, c_char_p, c_int, c_int, c_int),
    "plug": (None, c_void_p, c_bool),
    "scramble": (None, c_void_p),
    "scan_keys": (None, c_void_p),
    "drive": (None, POINTER(LineState), c_uint32, c_bool, c_int64),
    "sample": (c_bool, POINTER(LineState), c_int64),
    "state": (POINTER(State), c_void_p),
    "log": (POINTER(Log), c_void_p),
    "knobs": (POINTER(Knobs), c_void_p),
    "line": (POINTER(LineState), c_int),
    "port": (POINTER(Port), c_int),
    "controller": (POINTER(ControllerState), c_int),
    "edges": (POINTER(Edges),),
}


class World:
    """Has a method for each of the rig_ functions in device/world.c."""

    def __init__(self, path):
        library = ctypes.CDLL(DEVICE)
        library.rig_create.restype = c_void_p
        with path.open("w+b") as file:
            world = library.rig_create(file.fileno())
        assert world, f"cannot map {path}"
        for name, (result, *arguments) in FUNCTIONS.items():
            function = library[f"rig_{name}"]
            function.restype, function.argtypes = result, [c_void_p, *arguments]
            setattr(self, name, functools.partial(function, world))
