"""Calls MODULE.FUNCTION with the arguments pickled on standard input, and writes JSON to REPLY.

The arguments are MODULE.FUNCTION REPLY SECONDS. A peer that takes longer than SECONDS is killed.
"""

import importlib
import json
import pickle
import signal
import sys
from pathlib import Path

name, reply, seconds = sys.argv[1:]
signal.alarm(int(seconds))
module, function = name.split(".")
call = getattr(importlib.import_module(f".{module}", __package__), function)
Path(reply).write_text(json.dumps(call(*pickle.load(sys.stdin.buffer))))
