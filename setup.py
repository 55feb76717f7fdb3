"""Installs each top-level package under the namespace `freightplan`. All else is in pyproject.toml."""

from setuptools import find_packages, setup

NOT_INSTALLED = ["benchmarks", "benchmarks.*", "tests", "tests.*"]

packages = find_packages(exclude=NOT_INSTALLED)
top_level_packages = [name for name in packages if "." not in name]

setup(
    packages=[f"freightplan.{name}" for name in packages],
    package_dir={f"freightplan.{name}": name for name in top_level_packages},
)
