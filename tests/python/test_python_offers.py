"""Offers and the cost to serve, from Python."""

import unittest

import rondo


def firm(*places):
    return rondo.Model(
        horizon=rondo.Horizon(days=1),
        depots=[rondo.Depot("base", x=0, y=0)],
        vehicles=[rondo.Vehicle("van", count=1)],
        customers=[rondo.Customer(f"at {x}", x=x, y=0) for x in places],
    ).build()


class Offers(unittest.TestCase):
    def test_an_offer_costs_its_detour(self):
        plan = rondo.solve(firm(3), iterations=100)
        [offer] = rondo.offers(firm(3, 5), plan, "at 5")
        self.assertAlmostEqual(offer.cost, 4)
        self.assertEqual([(visit.day, visit.vehicle) for visit in offer.visits], [(1, "van-1")])

    def test_the_shares_add_up_and_only_the_farthest_saves_anything(self):
        plan = rondo.solve(firm(3, 5), iterations=100)
        costs = sorted(plan.costs_to_serve(), key=lambda cost: cost.id)
        self.assertAlmostEqual(sum(cost.share for cost in costs), plan.cost)
        self.assertEqual([round(cost.saving, 6) for cost in costs], [0, 4])
