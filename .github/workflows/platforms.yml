# Real Windows and macOS, which .ci/run cannot reach. Their runners have no OpenGL 3.3 to count on,
# so this draws nothing.
name: platforms

on:
  push:
    branches: [main]
  pull_request:
  workflow_dispatch:

permissions:
  contents: read

jobs:
  install-and-run:
    strategy:
      fail-fast: false
      matrix:
        os: [windows-latest, macos-latest, macos-15-intel]
        python: ["3.11", "3.14"]
        exclude:
          - { os: macos-15-intel, python: "3.14" }
        include:
          - { os: macos-15-intel, python: "3.13" }
    runs-on: ${{ matrix.os }}
    timeout-minutes: 45
    defaults:
      run:
        shell: bash
    steps:
      - name: Keep line ends as they are
        run: git config --global core.autocrlf false
      - uses: actions/checkout@v4
      - uses: actions/setup-python@v5
        with:
          python-version: ${{ matrix.python }}
      - name: Install, with no compiler
        run: |
          pip install --only-binary :all: --no-binary srt -e '.[dev]'
      - name: Use a home with spaces and other scripts
        run: echo "EVERSTREET_HOME=$RUNNER_TEMP/Анна 李" >> "$GITHUB_ENV"
      - name: Check that released cities and files are the same here
        run: pytest tests/test_compatibility.py
      - name: Make a mod, a map and a model
        run: |
          everstreet mod new mytown
          everstreet mod check mytown
          everstreet map plan.json --pack mytown --radius 300
          everstreet export city.obj --pack mytown --radius 100
      - name: Speak
        run: everstreet say "Welcome to the city." --voice espeak --out espeak.wav --cues cues.json
      - name: Speak with the system's voice
        if: matrix.python != '3.14'
        run: everstreet say "Welcome to the city." --voice pyttsx3 --out system.wav
      - name: Ask the doctor
        run: everstreet doctor
