experiments:
  compare:
    equation: {rho: 1, alpha: 0.1, sigma: 0.05, delta: 2}
    domain: [-20, 20]
    final_time: 1
    initial: "1.2 sech(x)"
    points: 400
    nu: [100, 200, 400]
    vary:
      method: [zouraris, {file: scheme.py, name: mine}]
tables:
  compare: {experiments: [compare], style: booktabs}
