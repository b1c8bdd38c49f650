"""Names the Debian or Ubuntu package of a system library that is missing."""

import re

PACKAGES = {
    "Cbc|Cgl|Clp|Osi|CoinUtils": "coinor-libcbc-dev",
    "brotli": "libbrotli1",
    "curl": "libcurl4",
    "expat": "libexpat1",
    "fmt": "libfmt-dev",
    "gecode": "libgecode-dev",
    "hwy": "libhwy-dev",
    "pugixml": "libpugixml-dev",
    "sqlite3": "libsqlite3-0",
    "uchardet": "libuchardet-dev",
    "xlsxwriter": "libxlsxwriter-dev",
    "zip": "libzip-dev",
    "blas|lapack": "liblapack-dev",
    "bz2": "libbz2-dev",
}


def explain(error: ImportError) -> ImportError:
    for names, package in PACKAGES.items():
        if re.search(rf"\blib({names})[\w-]*\.so", str(error)):
            return ImportError(f"Rondo needs a system library ({error}); install it with: apt install {package}")
    return error
