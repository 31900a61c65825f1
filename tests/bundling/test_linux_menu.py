import os
import shutil
import subprocess
import sys

import product
import pytest

pytestmark = pytest.mark.skipif(sys.platform != "linux", reason="a Linux desktop's menu")


def test_the_menu_entry_quotes_an_awkward_folder_and_can_be_removed(tmp_path):
    app = shutil.copytree(product.PACKAGING / "linux", tmp_path / "Débit $5 100%")
    shutil.copy(product.ICON, app / "venturi.png")
    data = tmp_path / "share"
    environment = {**os.environ, "XDG_DATA_HOME": str(data)}

    subprocess.run([app / "add-to-menu.sh"], env=environment, check=True)
    entry = (data / "applications" / "venturi.desktop").read_text(encoding="utf-8").splitlines()
    assert [line for line in entry if line.startswith("Exec=")] == [
        rf'Exec="{tmp_path}/Débit \\$5 100%%/venturi-gui" %f'
    ]

    subprocess.run([app / "add-to-menu.sh", "--remove"], env=environment, check=True)
    assert not list(data.rglob("*venturi*"))
