name: CI
on: [push, pull_request]
permissions:
  contents: read

jobs:
  check:
    runs-on: ubuntu-latest
    strategy:
      matrix:
        python: ["3.11", "3.13"]
    # Without CI set, a test that lacks TeX, a browser or root skips. .ci/run has all of those.
    defaults:
      run:
        shell: env -u CI bash -e {0}
    steps:
      - uses: actions/checkout@v4
      - uses: actions/setup-python@v5
        with:
          python-version: ${{ matrix.python }}
      - run: make
      - run: make lint
      - run: make docs
      - run: make test
      - run: make test-slow
