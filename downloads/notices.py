"""Usage: notices.py CRATE TRIPLE

Prints the licences of a crate and of all that is compiled into it, taken from their sources.
"""

import html
import re
import sys
from collections.abc import Iterator, Mapping
from pathlib import Path
from typing import Any

from project import ROOT, folder_of, packages, run

LICENCE_FILE = re.compile(
    r"(licen[cs]e|unlicense|copying|copyright|notice)(?!.*\.rs$)", re.IGNORECASE
)
RULE = "=" * 100

# Whose it is, and its text.
Licence = tuple[str, str]


def notices(crate: str, triple: str, others: Mapping[str, Path]) -> str:
    """Each text once, below the names of all that it covers."""
    licences = [("primeseal", read(ROOT / name)) for name in ["LICENSE-MIT", "LICENSE-APACHE"]]
    licences += [found for linked in linked_crates(crate, triple) for found in of_crate(linked)]
    licences += of_standard_library()
    licences += [(owner, read(path)) for owner, path in others.items()]
    groups: dict[str, tuple[dict[str, None], str]] = {}
    for owner, text in licences:
        owners, _ = groups.setdefault(" ".join(text.split()), ({}, text.strip("\n").rstrip()))
        owners[owner] = None
    return "\n".join("\n".join([RULE, *owners, RULE, text, ""]) for owners, text in groups.values())


def read(path: Path) -> str:
    return path.read_text(encoding="utf-8", errors="replace")


def linked_crates(crate: str, triple: str) -> list[dict[str, Any]]:
    """Only `cargo tree` leaves out what the workspace's other crates and build scripts need."""
    features = ["--features", "module"] if crate == "primeseal-python" else []
    options = [
        "--locked",
        "--edges",
        "normal,no-proc-macro",
        "--prefix",
        "none",
        "--color",
        "never",
    ]
    tree = run("cargo", "tree", "--package", crate, "--target", triple, *features, *options)
    linked = {tuple(line.split()[:2]) for line in tree.splitlines()}
    outside = (found for found in packages(triple) if found["source"])
    return [found for found in outside if (found["name"], f"v{found['version']}") in linked]


def of_crate(crate: Mapping[str, Any]) -> list[Licence]:
    owner = f"{crate['name']} {crate['version']} ({crate['license']})"
    # A crate may hold a C library with a licence of its own. GMP's crate holds some that are unused.
    paths = folder_of(crate).glob("*" if crate["name"] == "gmp-mpfr-sys" else "**/*")
    files = sorted(path for path in paths if path.is_file() and LICENCE_FILE.match(path.name))
    if not files:
        sys.exit(f"{folder_of(crate)} has no licence file to pass on")
    return [(f"{owner}: {path.relative_to(folder_of(crate))}", read(path)) for path in files]


def of_standard_library() -> Iterator[Licence]:
    folder = Path(run("rustc", "--print", "sysroot").strip(), "share/doc/rust")
    page = read(folder / "COPYRIGHT-library.html")
    own, *crates = page[page.index('<h2 id="longer-version"') :].split("<h3>")
    owner = "Rust's standard library"
    yield owner, "\n".join(filter(None, map(str.strip, plain(own).splitlines())))
    for name in sorted(path.stem for path in (folder / "licenses").iterdir()):
        if re.search(rf"License:</b>[^<]*\b{re.escape(name)}", own):
            yield f"{owner}: {name}", read(folder / f"licenses/{name}.txt")
    for crate in crates:
        name = plain(crate.split("</h3>")[0]).split()[-1]
        for text in re.findall(r"<pre>(.*?)</pre>", crate, re.DOTALL):
            yield f"{owner}, on some systems: {name}", plain(text)


def plain(markup: str) -> str:
    return html.unescape(re.sub(r"<[^>]*>", "", markup))


if __name__ == "__main__":
    if len(sys.argv) != 3:
        sys.exit(__doc__)
    sys.stdout.buffer.write(notices(sys.argv[1], sys.argv[2], {}).encode())
