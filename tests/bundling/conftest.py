import sys
from pathlib import Path

# packaging/ is a folder of scripts, not a package.
sys.path.append(str(Path(__file__).resolve().parents[2] / "packaging"))
