"""`python -m ruinsim` is the command, for where pip's scripts are not on the PATH."""
import os
import subprocess
import sys

from ._program import find

if __name__ == "__main__":
    words = [find(), *sys.argv[1:]]
    if os.name == "posix":
        os.execv(words[0], words)
    sys.exit(subprocess.call(words))
