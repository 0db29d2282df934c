# For those who use conda: create this environment, and in it `pip install .` the checkout.
# Jobs always run in the Python that runs Snakemake.
name: hirota
channels: [conda-forge]
dependencies: [python>=3.11, pip, c-compiler]
