"""Build the Linux and Windows apps on Debian, then use each as its user would: Windows under Wine.

Installs the Debian packages it needs when run as root. The self-checks' pictures go to build/verification/.
"""

import argparse
import shutil
import sys
import tempfile
from pathlib import Path

import bundle
import debian_packages
import trial
import trial_linux
import trial_windows
from product import BUILD

SYSTEMS = {
    "linux": (bundle.build_linux, trial_linux.try_out),
    "windows": (bundle.build_windows, trial_windows.try_out),
}


def verify(system: str, rebuild: bool) -> bool:
    build, try_out = SYSTEMS[system]
    print(f"{system}:", flush=True)
    small_enough = bundle.report_sizes(build()) if rebuild else True
    results = BUILD / "verification" / system
    if results.exists():
        shutil.rmtree(results)
    try:
        with tempfile.TemporaryDirectory() as scratch, trial.virtual_screen() as display:
            try_out(Path(scratch), results, display)
    except trial.TrialError as error:
        print(f"  FAILED {error}", flush=True)
        return False
    return small_enough


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--only", choices=SYSTEMS)
    parser.add_argument("--no-build", action="store_true", help="try what is already in dist/")
    options = parser.parse_args()
    debian_packages.ensure("xvfb", "xdotool", "fonts-dejavu-core")
    passed = {system: verify(system, not options.no_build) for system in ([options.only] if options.only else SYSTEMS)}
    print(", ".join(f"{system} {'passed' if good else 'FAILED'}" for system, good in passed.items()))
    return 0 if all(passed.values()) else 1


if __name__ == "__main__":
    sys.exit(main())
