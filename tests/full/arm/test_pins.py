"""The header's pins, as the mainline device tree of a Pi 3 names them and hands them out."""

from full.arm.build import one_build
from full.arm.wires import HELLO, Analyser
from rig.gpio import section
from rig.installed import eventually


def hall(clk, dio, stb):
    return section("hall", board="led-and-key", clk=clk, dio=dio, stb=stb)


def test_pins_are_found_by_number_where_the_tree_names_them_by_function(pi, service):
    """It calls these GPIO_GCLK, SPI_SCLK and SPI_CE1_N."""
    ini = hall("GPIO4", "GPIO11", "GPIO7")
    analyser = Analyser(pi, ini)
    service.start(ini)
    pi.run("panelctl text hall HELLO")
    eventually(analyser.digits, HELLO)
    assert service.state("hall")["warnings"] == []


@one_build
def test_the_pins_of_a_bus_in_use_and_of_the_console_get_a_warning(pi, service):
    ini = hall("GPIO3", "GPIO2", "GPIO14")
    pi.write("/run/hall.ini", ini)
    check = "paneld --check -c /run/hall.ini"
    assert "i2c" not in pi.run(check)

    pi.run("insmod /modules/i2c-bcm2835.ko")
    before_it_happens = pi.run(check)
    service.start(ini)
    in_the_sandbox = " ".join(service.wait_for_member("hall", "warnings"))
    for warning in before_it_happens, in_the_sandbox:
        assert "dio gpiochip0:2 belongs to 3f804000.i2c" in warning
        assert "stb gpiochip0:14 belongs to the console" in warning
