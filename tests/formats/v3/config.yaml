# The keys that came with format version 3. The files in this folder must never change.
experiments:
  own:
    equation: {rho: 1, alpha: 0.1, sigma: 0.1, delta: 1}
    domain: [0, 2*pi]
    final_time: 0.1
    initial: "cos(x)/2"
    method: {file: scheme.py, name: mine}
    tau: [1/80, 1/160]
    h: pi/16
    norm: [l2, max]
    drift: [mass, overlap]
    published: {source: An earlier run, errors: [null, 1.0e-7], rates: [null, 2.0], tolerance: 0.5}
  lists:
    equation: {rho: 1, alpha: 0, sigma: 0, delta: 1}
    final_time: 0.1
    exact: {kind: plane_wave, wavenumber: 1}
    steps: [4, 16]
    points: [16, 32]
    error_at: final
  samples:
    equation: {rho: 1, alpha: 0, sigma: 0, delta: 1}
    domain: [0, 2*pi]
    final_time: 0.1
    initial: {file: ../v1/run.npz, columns: {x: x, value: 2}}
    nu: [16]
tables:
  both: {experiments: [own, lists], label: "tab:both", latex_caption: 'Errors in $L^2$'}
