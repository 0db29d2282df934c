# The paper's tables and figure, or those of another config. `snakemake audit` tests its claims.

from snakemake.utils import min_version

min_version("9.20")


report: "workflow/report/workflow.rst"


include: "workflow/rules/common.smk"
include: "workflow/rules/runs.smk"
include: "workflow/rules/tables.smk"
include: "workflow/rules/figures.smk"
include: "workflow/rules/audit.smk"


rule all:
    default_target: True
    input:
        runs=runs_of(STUDY.nu),
        tables=expand("tables/{table}.tex", table=STUDY.tables),
        figures=expand("figures/{figure}.pdf", figure=STUDY.figures),
        plots=expand("figures/{plot}.pdf", plot=STUDY.plots),
        comparison=[] if STUDY.comparison is None else "results/comparison.txt",
        files=STUDY.files,  # The user's own, so that --archive takes them.
        audit=AUDIT if STUDY.audited else [],  # Only once it is made, so that --report shows it.


rule audit:
    input:
        AUDIT,


onstart:
    plainly(SESSION.begin)


onsuccess:
    SESSION.end(success=True)


onerror:
    SESSION.end(success=False)
