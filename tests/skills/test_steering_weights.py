from pilothouse.world.orders import VoteWeights


def test_applies_to_orders_below_it_and_no_others(bench):
    bench.load_xml("""
        <Parallel>
          <SteeringWeights avoid="3"><GoTo to="9;0"/></SteeringWeights>
          <GoTo to="0;9"/>
        </Parallel>""")
    bench.tick()
    assert [handle.weights for handle in bench.helm.handles] == [VoteWeights(avoid=3), None]
