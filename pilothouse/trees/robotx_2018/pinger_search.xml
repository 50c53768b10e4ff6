<?xml version="1.0"?>
<root BTCPP_format="4" main_tree_to_execute="pinger_search">
  <BehaviorTree ID="pinger_search">
    <Sequence>
      <Fallback>
        <Sequence>
          <SubTree ID="take_bearings" _autoremap="true"/>
          <SubTree ID="name_the_buoy" color="{color}" _autoremap="true"/>
          <ReportPinger place="{estimate}" color="{color}"/>
        </Sequence>
        <Degraded worth="0.15" reason="the bearings did not settle, so only a colour is reported">
          <Sequence>
            <SubTree ID="name_the_buoy" color="{color}" _autoremap="true"/>
            <ReportPinger color="{color}"/>
          </Sequence>
        </Degraded>
      </Fallback>
      <Expect points="{points}"/>
    </Sequence>
  </BehaviorTree>

  <BehaviorTree ID="take_bearings">
    <WithHydrophones>
      <Sequence>
        <Script code="spread := tolerance / 5"/>
        <Parallel success_count="1">
          <LocatePinger area="{area}" frequency_khz="{frequency_khz}" spread="{spread}"
                        listening_range="{listening_range}" estimate="{estimate}" post="{post}"/>
          <ForceFailure>
            <Repeat num_cycles="{posts}">
              <Sequence>
                <HoldQuietly seconds="{listen_seconds}"/>
                <ForceSuccess>
                  <GoTo to="{post}" tolerance="{room}"/>
                </ForceSuccess>
              </Sequence>
            </Repeat>
          </ForceFailure>
        </Parallel>
      </Sequence>
    </WithHydrophones>
  </BehaviorTree>

  <BehaviorTree ID="name_the_buoy">
    <Fallback>
      <Sequence>
        <Script code="near := 2 * tolerance"/>
        <ReactiveFallback name="a low buoy shows only from close by">
          <FindNearestBuoy to="{estimate}" within="{near}"/>
          <LookAt target="{estimate}" distance="{listening_range}" seconds="1"/>
        </ReactiveFallback>
        <ReactiveSequence>
          <FindNearestBuoy to="{estimate}" object="{buoy}"/>
          <Inspect object="{buoy}" seconds="{look_seconds}"/>
        </ReactiveSequence>
        <ColorIsKnown object="{buoy}" color="{color}"/>
      </Sequence>
      <Degraded worth="0.8" reason="the buoy's colour was not seen, so it is a guess">
        <Script code="color := 'red'"/>
      </Degraded>
    </Fallback>
  </BehaviorTree>
</root>
