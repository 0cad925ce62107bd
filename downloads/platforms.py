"""The systems that the programs are built for."""

from dataclasses import dataclass

OLDEST_GLIBC = "2.28"
OLDEST_MACOS = "11.0"


@dataclass(frozen=True)
class Platform:
    processor: str
    system: str
    triple: str

    @property
    def name(self) -> str:
        return f"{self.processor}-{self.system}"

    def program(self, name: str) -> str:
        return f"{name}.exe" if self.system == "windows" else name


PLATFORMS = {
    platform.name: platform
    for platform in [
        Platform("x86_64", "linux", "x86_64-unknown-linux-gnu"),
        Platform("aarch64", "linux", "aarch64-unknown-linux-gnu"),
        Platform("x86_64", "windows", "x86_64-pc-windows-gnu"),
        Platform("x86_64", "macos", "x86_64-apple-darwin"),
        Platform("aarch64", "macos", "aarch64-apple-darwin"),
    ]
}
