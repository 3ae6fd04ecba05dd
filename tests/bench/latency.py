"""From a command to the last edge on the wires, beside the floor and beside LCDd."""

import itertools
import statistics
import time

from bench.hookups import HOOKUPS, ONE_DIGIT, SERIAL, TM1638
from bench.lab import Row, watch
from bench.lcdd import Lcdd
from bench.senders import Http, Mqtt, round_trip_ns

COMMANDS = 100
FLOOR_FACTOR = 1.25
LCDD_FRAMES_US = (125_000, 1000, 100)  # its default, then faster and faster
LCDD_COMMANDS = 32
IDLE_S = 2


def pause(lab):
    """Long enough for every process to fall asleep, and out of step with the key scans."""
    return lab.random.uniform(0.004, 0.010)


class Stopwatch:
    """Changes one digit of a panel again and again."""

    def __init__(self, lab, daemon, hookup, chip):
        self.lab, self.hookup, self.chip = lab, hookup, chip
        self.texts = itertools.cycle(ONE_DIGIT)
        lab.show(daemon, chip, next(self.texts))

    def time(self, sender):
        """Returns the ns to the last edge, and those that the bits alone need."""
        message, mark, ram = sender.encode(next(self.texts)), self.chip.mark(), self.chip.ram()
        rest, send = pause(self.lab), sender.socket.send
        start = time.monotonic_ns()
        send(message)
        time.sleep(rest)
        writes = self.hookup.wait_for_digit(self.chip, mark)
        assert self.chip.ram() != ram
        sender.finish()
        time.sleep(0.001)
        end = writes[-1].end if self.hookup.bus == SERIAL else writes[-1].last_clock
        return end - start, self.hookup.wire_ns(writes)

    def median_us(self, sender):
        return statistics.median(self.time(sender)[0] for _ in range(COMMANDS)) / 1000


def beside_the_floor(lab, stopwatch, sender, bare):
    """In turns, so that a disturbance falls on both alike. Returns three medians in µs."""
    samples = []
    for _ in range(COMMANDS):
        time.sleep(pause(lab))
        trip = round_trip_ns(bare, ONE_DIGIT[0])
        time.sleep(pause(lab))
        samples.append((*stopwatch.time(sender), trip))
    return [statistics.median(column) / 1000 for column in zip(*samples, strict=True)]


def command_to_wire(lab):
    bare_http, bare_mqtt = Http(lab, lab.libraries("{}")[1]), Mqtt(lab, "nobody", echo=True)
    for hookup in HOOKUPS:
        chip, _ = hookup.connect(lab.gpio)
        daemon = lab.daemon(chip.section("hall", scrub_ms=0, idle="blank"))
        stopwatch = Stopwatch(lab, daemon, hookup, chip)
        for sender, bare in (
            (Http(lab, daemon.port), bare_http),
            (Mqtt(lab, daemon.node), bare_mqtt),
        ):
            own, bits, trip = beside_the_floor(lab, stopwatch, sender, bare)
            yield Row(
                f"{sender.name} to the last edge: {hookup}",
                f"{own:.0f} µs, {own / (trip + bits):.2f} times",
                f"round trip {trip:.0f} µs + bits {bits:.0f} µs",
                f"within {FLOOR_FACTOR} times",
                own <= FLOOR_FACTOR * (trip + bits),
            )
        daemon.stop()


def beside_lcdd(lab):
    daemon, chip = lab.hall(keys="no", scrub_ms=0)
    own_ms = Stopwatch(lab, daemon, TM1638, chip).median_us(Http(lab, daemon.port)) / 1000
    daemon.stop()
    daemon, _ = lab.hall(keys="no")
    daemon.put("hall/text", "HELLO")
    for frame_us in LCDD_FRAMES_US:
        with Lcdd(lab, frame_us) as lcdd:
            peer_ms = lcdd.median_ms(LCDD_COMMANDS)
            own, peer = watch(IDLE_S, daemon.process, lcdd.process, sleep=lcdd.discard_frames)
        yield Row(
            f"Command to the display, and idle CPU, with LCDd's `FrameInterval` at {frame_us} µs",
            f"{own_ms:.2f} ms; {own.cpu:.2f}% of a core",
            f"LCDd {peer_ms:.1f} ms, {peer_ms / own_ms:.0f} times as long; {peer.cpu:.2f}%",
            "ahead on both",
            own_ms < peer_ms and own.cpu < peer.cpu,
        )


def beside_a_slow_bus(lab):
    chip, other = lab.gpio.add_panel("tm1638"), lab.gpio.add_panel("tm1638")
    daemon = lab.daemon(chip.section("hall", scrub_ms=0) + other.section("slow"))
    daemon.put("slow/text", {"text": "0123456789", "scroll_ms": 50})
    stopwatch, sender = Stopwatch(lab, daemon, TM1638, chip), Http(lab, daemon.port)
    normal = stopwatch.median_us(sender)
    other.bus.slow_down(1000)
    slowed = stopwatch.median_us(sender)
    other.bus.slow_down(0, every=0)
    yield Row(
        "HTTP request to the last edge, while another bus takes 1 ms a call",
        f"{slowed:.0f} µs, {slowed / normal:.2f} times",
        f"with that bus at full speed {normal:.0f} µs",
        "within 50 µs",
        slowed <= normal + 50,
    )
