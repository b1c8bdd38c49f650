"""Imports the libraries that only some calls need."""

import importlib
from typing import Any

EXTRAS = {"matplotlib": "plots", "numpy": "tables", "pandas": "tables", "tqdm": "plots"}


def need(module: str, purpose: str) -> Any:
    package = module.partition(".")[0]
    try:
        return importlib.import_module(module)
    except ImportError as error:
        raise ImportError(
            f"{purpose} needs {package}, which Rondo's extra '{EXTRAS[package]}' brings; "
            f"install it with: pip install {package}",
            name=package,
        ) from error
