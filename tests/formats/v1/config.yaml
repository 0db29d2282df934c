# Every key of the first release. The files in this folder must never change.
experiments:
  wave:
    equation: {rho: 1/2, alpha: 2, sigma: 1, delta: 1}
    final_time: 0.1
    exact: {kind: plane_wave, amplitude: 0.5, wavenumber: 1, frequency: 2}
    nu: [16, 32]
  formula:
    equation: &equation {rho: 1, alpha: 0, sigma: 0, delta: 1}
    domain: [0, 2*pi]
    final_time: 1e-1
    initial: "cos(x)"
    forcing: "t*sin(x)"
    nu: [16, 24]
    steps_per_nu: 1/2
    method: midpoint
    reference: {steps: 100, points: 64}
  samples:
    equation: *equation
    domain: [0, 2*pi]
    final_time: 1
    initial: {file: run.npz}
    nu: 32
    method: spectral
tables:
  both: {experiments: [wave, formula], caption: Two problems}
figures:
  final: {experiment: wave, steps: 20, points: 40}
comparison: false
backend: auto
checkpoint_seconds: 30
