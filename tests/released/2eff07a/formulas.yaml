experiments:
  soliton:
    constants: {A: 1.5, L: 30/A}
    equation: {rho: 1, alpha: 0, sigma: 0, delta: 2}
    domain: [-L, L]
    final_time: 1
    exact: "A sech(A x) exp(i A^2 t)"
    nu: [400, 800]
