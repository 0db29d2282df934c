# The paper's tables and figure, or those of another config. `snakemake audit` tests its claims.

from snakemake.utils import min_version

min_version("9.27")

from hirota.pipeline import recovery
from hirota.pipeline.sources import digest
from hirota.pipeline.wiring import Wiring

# Wiring reads config.yaml, or the config that replaces it, and checks it whole.
study = Wiring(workflow)
shell.prefix(study.prefix)


report: "workflow/report/workflow.rst"


include: "workflow/rules/runs.smk"
include: "workflow/rules/tables.smk"
include: "workflow/rules/figures.smk"
include: "workflow/rules/audit.smk"


rule all:
    default_target: True
    input:
        study.targets,
        AUDIT if study.reports_audit else [],
    message:
        "Everything is made"


rule audit:
    input:
        AUDIT,
    message:
        "The audit is done"


onsuccess:
    recovery.tidy()
