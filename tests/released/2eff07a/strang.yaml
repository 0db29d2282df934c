# yaml-language-server: $schema=../docs/config.schema.json
# Strang splitting on the semiclassical Schrödinger equation, refined in τ alone. This is a test
# problem of Biswas and Ketcheson. With τ = 0.01, the first row, their errors are 7.4097e-2 at
# T = 0.8 and 6.2541e-2 at T = 1.2.
experiments:
  strang:
    constants: {epsilon: 0.2, end: 0.8}
    equation: {rho: epsilon/2, alpha: 0, sigma: 0, delta: 1/epsilon}
    domain: [-8, 8]
    final_time: end
    initial: "exp(-x^2)"
    nu: [100, 200, 400]      # ν = 1/τ
    steps_per_nu: end
    points: 512
    method: strang
    vary:
      constants.end: [0.8, 1.2]
