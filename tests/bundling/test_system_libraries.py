import system_libraries


def test_a_user_who_cannot_install_is_given_the_exact_command(monkeypatch, capsys):
    monkeypatch.setattr(system_libraries, "loads", lambda name: name != "libxcb-cursor.so.0")
    monkeypatch.setattr(system_libraries.shutil, "which", lambda name: name == "dnf")
    monkeypatch.setattr(system_libraries.os, "geteuid", lambda: 1000, raising=False)
    assert not system_libraries.ensure()
    command = capsys.readouterr().err.partition("sudo sh -c ")[2]
    assert command.startswith("'dnf install -y ")
    assert "xcb-util-cursor" in command
