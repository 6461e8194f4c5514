"""Measures this Python process for gentree, with the project's own settings for coverage.py."""

import os
from typing import NoReturn

import coverage


def start() -> coverage.Coverage:
    # The settings, and the paths in them, are the project's even if this process began elsewhere.
    folder = os.getcwd()
    os.chdir(os.environ["GENTREE_PROJECT"])
    try:
        measuring = coverage.Coverage(data_suffix=True, auto_data=True)
        measuring.set_option("run:disable_warnings", ["no-data-collected", "module-not-imported"])
        # A pool of processes ends its workers with SIGTERM.
        if coverage.version_info >= (6, 4):
            measuring.set_option("run:sigterm", True)
        is_narrowed = measuring.get_option("run:source") or measuring.get_option("run:include")
        if os.environ["GENTREE_INSTALLED"] and not is_narrowed:
            measuring.set_option("run:include", ["*"])
        omitted = measuring.get_option("run:omit")
        measuring.set_option("run:omit", [*(omitted if isinstance(omitted, list) else []), __file__])
        measuring.start()
    finally:
        os.chdir(folder)
    return measuring


def save_and_exit(status: int) -> NoReturn:
    """A forked child ends by `os._exit`, which runs no handler."""
    try:
        MEASURING.save()
    finally:
        EXIT(status)


MEASURING, EXIT = start(), os._exit
os._exit = save_and_exit
