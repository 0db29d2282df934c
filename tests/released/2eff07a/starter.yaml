# yaml-language-server: $schema=hirota.schema.json
#
# A convergence study of   φ_t = iρ φ_xx − σ φ_xxx − 3α |φ|² φ_x + iδ |φ|² φ + f.
# Each experiment becomes tables/<its name>.tex and .csv.

experiments:
  # Any smooth periodic formula is an exact solution: the forcing f is derived from it.
  manufactured:
    equation: {rho: 1, alpha: 1/2, sigma: 1/8, delta: 1}
    domain: [0, 2*pi]            # one period
    final_time: 1
    exact: "exp(i*(x - t)) / (2 + cos(x + t))"
    nu: [50, 100, 200, 400]      # one run for each ν, with J = ν points
    steps_per_nu: 1              # and N = steps_per_nu × ν steps

  # With initial data alone, the error is measured against a spectral reference run.
  pulse:
    equation: {rho: 1, alpha: 0.1, sigma: 0.05, delta: 2}
    domain: [-20, 20]
    final_time: 1
    initial: "1.2*sech(x)"       # or samples: {file: pulse.csv}
    nu: [400, 800, 1600]
    steps_per_nu: 1/4
    method: midpoint             # or zouraris (the paper's, and the default), besse, strang, spectral
