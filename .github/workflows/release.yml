# Builds a wheel for each system, and keeps them as artifacts. It publishes nothing, and has never been run.
name: release

on:
  push:
    tags: ["v*"]
  workflow_dispatch:

permissions:
  contents: read

env:
  BUILD: --release --locked --manifest-path python/Cargo.toml --out wheels

jobs:
  wheel:
    strategy:
      fail-fast: false
      matrix:
        system: [ubuntu-24.04, ubuntu-24.04-arm, macos-15, windows-2025]
    runs-on: ${{ matrix.system }}
    defaults:
      run:
        shell: bash
    steps:
      - uses: actions/checkout@v5
      - uses: actions/setup-python@v6
        with:
          python-version: "3.11"

      - name: Get LAPACK
        if: runner.os == 'Windows'
        run: |
          "$CONDA/Scripts/conda" create --yes --prefix "$RUNNER_TEMP/lapack" --override-channels --channel conda-forge "liblapack=*=*netlib"
          echo "LAPACK_DIR=$RUNNER_TEMP/lapack/Library/lib" >> "$GITHUB_ENV"

      - uses: PyO3/maturin-action@v1
        with:
          rust-toolchain: "1.95"
          manylinux: 2_28
          args: ${{ env.BUILD }}
          before-script-linux: dnf install --assumeyes --enablerepo powertools clang-devel lapack-devel

      - name: Put LAPACK into the wheel
        if: runner.os == 'Windows'
        run: |
          pip install delvewheel
          mv wheels bare
          delvewheel repair --add-path "$RUNNER_TEMP/lapack/Library/bin" --wheel-dir wheels bare/*.whl

      - name: Try it
        run: |
          pip install wheels/*.whl
          bywire emi fit radar examples/emi/airfield.csv
          python -c 'import bywire; assert bywire.Study.load("power-steering").optimize(method="milp").status == "optimal"'

      - uses: actions/upload-artifact@v4
        with:
          name: wheel-${{ matrix.system }}
          path: wheels/*.whl
