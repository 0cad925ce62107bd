"""The archive of both programs for one platform."""

import shutil
from pathlib import Path

from archives import files_below, write_tar, write_zip
from licences import write_licences
from platforms import Platform
from programs import build_prover, build_verifier
from project import ROOT, release_name, run
from python_wheel import MODULE, write_wheel
from toolchain import Toolchain, for_platform

# Where each shell looks, below a prefix such as ~/.local/share.
COMPLETIONS = {
    "bash": "bash-completion/completions/{}",
    "fish": "fish/vendor_completions.d/{}.fish",
    "zsh": "zsh/site-functions/_{}",
}


def write_bundle(out: Path, stage: Path, platform: Platform) -> None:
    """For x86-64 Linux, this writes the wheel too."""
    tools, is_windows = for_platform(platform), platform.system == "windows"
    folder = stage / f"{release_name()}-{platform.name}"
    programs = folder if is_windows else folder / "bin"
    module = stage / "wheel" / MODULE if platform.name == "x86_64-linux" else None
    verifier = build_verifier(platform, tools, programs)
    prover = build_prover(platform, tools, programs, module)
    if module:
        write_wheel(out, stage / "wheel", [prover, verifier], platform, tools)

    papers = folder if is_windows else folder / "share/doc/primeseal"
    write_licences(papers, "primeseal", platform, tools)
    shutil.copy(ROOT / "scripts/fetch-primeseal", papers)
    if is_windows:
        write_zip(out / f"{folder.name}.zip", stage, files_below(folder))
    else:
        write_manuals(folder / "share", prover, verifier, tools)
        write_tar(out / f"{folder.name}.tar.gz", folder)


def write_manuals(share: Path, prover: Path, verifier: Path, tools: Toolchain) -> None:
    """The man pages and the completions, as the programs themselves give them."""
    run(*tools.emulator, prover, "man", share / "man/man1")
    requests = {"man/man1/primeseal-verify.1": [str(verifier), "--man"]}
    for shell, place in COMPLETIONS.items():
        requests[place.format(prover.name)] = [str(prover), "completions", shell]
        requests[place.format(verifier.name)] = [str(verifier), "--completions", shell]
    for place, command in requests.items():
        (share / place).parent.mkdir(parents=True, exist_ok=True)
        (share / place).write_bytes(run(*tools.emulator, *command).encode())
