# SPDX-License-Identifier: GPL-2.0-only
"""Gives a child process the stand-ins. Python runs this, as its folder is in PYTHONPATH.

The child may be any Python, so this file keeps to what all of them can run.
"""
import os
import sys

_here = os.path.dirname(os.path.abspath(__file__))
_package = os.path.dirname(os.path.dirname(_here))
sys.path[:] = [_folder for _folder in sys.path if os.path.abspath(_folder) != _here]

try:
    # Run the module that this one hides. If there is none, Python ignores the ImportError.
    if __name__ == "sitecustomize":
        _self = sys.modules.pop(__name__)  # Python 2 empties a module that nothing refers to.
        __import__(__name__)
finally:
    if sys.version_info >= (3, 9):
        from importlib import import_module, util

        # A ledstrip.py beside the child's script is the user's own module, and keeps its name.
        _script = os.path.realpath(sys.argv[0])
        _own = os.path.join(os.path.dirname(_script), "ledstrip.py")
        _name = "_ledstrip" if os.path.isfile(_script) and os.path.isfile(_own) else "ledstrip"

        # The child's own path may lack the package, or hold another release of it.
        _spec = util.spec_from_file_location(_name, os.path.join(_package, "__init__.py"))
        if _spec and _spec.loader and _name not in sys.modules:
            sys.modules[_name] = util.module_from_spec(_spec)
            _spec.loader.exec_module(sys.modules[_name])
        import_module(_name + ".compat.process").join()
