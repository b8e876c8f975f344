import time

import pytest

from catlib.threads import _pipeline


@pytest.mark.parametrize("threads", ["1", "2"])
def test_a_pipeline_keeps_the_order_and_makes_few_items_ahead(monkeypatch, threads):
    monkeypatch.setenv("CATLIB_THREADS", threads)
    made = []

    def items():
        for item in range(12):
            made.append(item)
            yield item

    def work(item):
        time.sleep(0.005)
        return item, made[-1] - item

    done, leads = zip(*_pipeline(work, items(), ahead=3), strict=True)
    assert done == tuple(range(12))
    assert max(leads) <= (3 if threads == "2" else 0)
