"""What happens on a machine where the current release cannot be installed."""

import pytest

from full.home_assistant import install


@pytest.fixture(autouse=True)
def only_python_3_12(monkeypatch):
    def install_release(version, _release, _requirements):
        if version != "3.12":
            raise install.InstallError(f"there is no python{version}")
        return "python"

    monkeypatch.setattr(install, "install_release", install_release)


def test_a_contributor_gets_an_older_release_and_is_told(monkeypatch):
    monkeypatch.delenv("CI", raising=False)
    with pytest.warns(UserWarning, match=r"(?s)Falling back to 2025\.1\.4.*no python3\.14"):
        assert install.install.__wrapped__() == ("python", "2025.1.4")


def test_ci_fails(monkeypatch):
    monkeypatch.setenv("CI", "true")
    with pytest.raises(install.InstallError, match=r"2026\.12\.\d+ cannot be installed"):
        install.install.__wrapped__()
