"""Measures the real paneld from outside, and prints a Markdown table. See docs/benchmarks.md."""

import argparse
import os
import platform
import re
import subprocess
import time
from pathlib import Path

from bench import bus, deadlines, footprint, keys, latency, peers, throughput, topics, wire
from bench.lab import Lab

BENCHMARKS = {
    "latency": latency.command_to_wire,
    "lcdd": latency.beside_lcdd,
    "libraries": peers.clock_ticks,
    "bytes": wire.bytes_an_update,
    "bus": bus.time_and_calls,
    "keys": keys.key_to_subscriber,
    "requests": throughput.requests_a_second,
    "topics": topics.messages_a_second,
    "idle": footprint.idle,
    "memory": footprint.memory,
    "scale": footprint.scale,
    "slow-bus": latency.beside_a_slow_bus,
    "clock": deadlines.clock_tick,
    "exit": deadlines.exit_time,
}
VERDICTS = {True: "met", False: "**missed**", None: ""}


def describe_machine():
    model = re.search(r"^(?:model name|Model)\s*: (.*)", Path("/proc/cpuinfo").read_text(), re.M)
    realtime = subprocess.run(["chrt", "--fifo", "1", "true"], capture_output=True).returncode == 0
    libgpiod = subprocess.check_output(["pkg-config", "--modversion", "libgpiod"], text=True)
    return (
        f"{model[1] if model else platform.machine()}, {os.cpu_count()} cores, "
        f"{platform.freedesktop_os_release()['PRETTY_NAME']}, "
        f"Linux {platform.release().partition('-')[0]}, libgpiod {libgpiod.strip()}.\n"
        f"Real-time priority {'allowed' if realtime else 'not allowed'}; "
        f"load average {os.getloadavg()[0]:.1f} at the start."
    )


def main():
    parser = argparse.ArgumentParser(prog="./run bench", description=__doc__)
    parser.add_argument("names", nargs="*", metavar="NAME", help=", ".join(BENCHMARKS))
    names = parser.parse_args().names or BENCHMARKS
    for name in set(names) - set(BENCHMARKS):
        parser.error(f"no benchmark {name}; there are {', '.join(BENCHMARKS)}")

    start, verdicts = time.monotonic(), []
    print(describe_machine(), end="\n\n")
    print("| Name | Measure | paneld | Beside it | Target | Result |\n|---|---|---|---|---|---|")
    for name in names:
        with Lab() as lab:
            for *cells, met in BENCHMARKS[name](lab):
                print(f"| `{name}` | {' | '.join(cells)} | {VERDICTS[met]} |", flush=True)
                verdicts.append(met)
    print(
        f"\n{verdicts.count(True)} targets met and {verdicts.count(False)} missed, "
        f"in {time.monotonic() - start:.0f} s."
    )


main()
