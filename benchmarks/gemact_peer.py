"""GEMAct's side of benchmarks/treaties.py. It runs in GEMAct's environment and prints JSON.

`prices` writes the content of tests/finance/gemact_prices.json; `seconds N` times N years.
"""

import json
import sys
import time
from importlib.metadata import version

# Poisson events whose loss is a Beta ratio of the exposure, in millions.
MODELS = {
    "frequent storms": {"rate": 10.59, "alpha": 0.06, "beta": 24.0, "exposure": 2000.0},
    "few large events": {"rate": 1.6, "alpha": 1.5, "beta": 50.0, "exposure": 2500.0},
}
# limit, retention, reinstatements, reinstatement_rate, annual_deductible
LAYERS = [
    (400, 80, 1, 1.0, 0),
    (400, 80, 0, 0.0, 0),
    (50, 30, 0, 0.0, 0),
    (50, 30, 1, 0.0, 0),
    (50, 30, 1, 1.0, 0),
    (50, 30, 2, 0.5, 0),
    (50, 30, 2, 1.0, 25),
]
# GEMAct 1.3's default, local moments, goes wrong on a scaled Beta: its lev(80) can exceed 80.
FFT = {
    "sev_discr_method": "massdispersal",
    "n_sev_discr_nodes": 2**11 + 1,
    "n_aggr_dist_nodes": 2**16,
    "sev_discr_step": 1.0,
}


def price(model, terms, method, **settings):
    from gemact import Frequency, Layer, LossModel, PolicyStructure, Severity

    limit, retention, reinstatements, rate, deductible = terms
    layer = Layer(
        cover=limit,
        deductible=retention,
        n_reinst=reinstatements,
        reinst_percentage=rate,
        aggr_deductible=deductible,
        aggr_cover=(reinstatements + 1) * limit,
    )
    costing = LossModel(
        Severity("beta", {"a": model["alpha"], "b": model["beta"], "scale": model["exposure"]}),
        Frequency("poisson", {"mu": model["rate"]}),
        PolicyStructure(layer),
        aggr_loss_dist_method=method,
        **settings,
    )
    return costing.pure_premium_dist[0]


def prices():
    return {
        "obtained": (
            f"python benchmarks/gemact_peer.py prices, with GEMAct {version('gemact')}: "
            f"LossModel.pure_premium_dist by FFT, {FFT}"
        ),
        "terms": "limit, retention, reinstatements, reinstatement_rate, annual_deductible",
        "models": MODELS,
        "prices": [
            {"model": name, "terms": terms, "initial_premium": price(model, terms, "fft", **FFT)}
            for name, model in MODELS.items()
            for terms in LAYERS
        ],
    }


def seconds(n_years):
    def once(model):
        start = time.perf_counter()
        premium = price(model, LAYERS[0], "mc", n_sim=n_years, random_state=1)
        return time.perf_counter() - start, premium

    return {name: min(once(model) for _ in range(3)) for name, model in MODELS.items()}


if __name__ == "__main__":
    print(json.dumps(prices() if sys.argv[1] == "prices" else seconds(int(sys.argv[2])), indent=1))
