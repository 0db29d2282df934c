# The keys that came with format version 2. The files in this folder must never change.
experiments:
  in_time:
    constants: {a: 1/2}
    equation: {rho: 1, alpha: 0, sigma: 0, delta: 2*a}
    domain: [0, 2*pi]
    final_time: 0.1
    initial: "a cos(x)"
    nu: [8, 16]
    points: 32
    norm: l2
    vary:
      method: [strang, {file: ../../../examples/schemes.py, name: crank_nicolson}]
      constants.a: [1/2, 1]
  samples:
    equation: {rho: 1, alpha: 0.1, sigma: 0.1, delta: 1}
    domain: [0, 4*pi]
    final_time: 0.1
    initial: {file: ../v1/run.npz, x_scale: 2, x_shift: 0, scale: 1/2}
    nu: [16, 32]
    steps: 16
    method: besse
tables:
  both: {experiments: [in_time, samples], style: booktabs}
max_minutes: 60
