<?xml version="1.0"?>
<root BTCPP_format="4" main_tree_to_execute="entrance_gates">
  <BehaviorTree ID="entrance_gates">
    <KeepClear lines="{lines}">
      <Sequence>
        <Fallback name="the way in">
          <SubTree ID="listen" post="{outside}" gate="{entry}" _autoremap="true"/>
          <Degraded worth="0.65" reason="no pinger heard, so the entry gate is a guess">
            <Script code="entry := 2"/>
          </Degraded>
        </Fallback>
        <PassEntrance gates="{gates}" gate="{entry}"/>
        <Fallback name="circle the buoy">
          <Sequence>
            <SubTree ID="choose_the_buoy" buoy="{buoy}" chance="{chance}" rival="{rival}"
                     rival_chance="{rival_chance}" _autoremap="true"/>
            <SubTree ID="circle" centre="{buoy}" _autoremap="true"/>
            <!-- Circling a wrong buoy costs only time. -->
            <SubTree ID="circle" centre="{rival}" _autoremap="true" _skipIf="rival_chance &lt; 0.15"
                     _onSuccess="chance += rival_chance"/>
            <Script code="worth := 0.75 + 0.25 * chance"/>
            <Degraded worth="{worth}" reason="the buoy's colour stayed in doubt" _skipIf="chance &gt;= 0.8">
              <AlwaysSuccess/>
            </Degraded>
          </Sequence>
          <Degraded worth="0.75" reason="no buoy was circled">
            <AlwaysSuccess/>
          </Degraded>
        </Fallback>
        <Fallback name="the way out">
          <SubTree ID="listen" post="{inside}" gate="{exit}" _autoremap="true"/>
          <Degraded worth="0.75" reason="no pinger heard, so the exit gate is a guess">
            <Script code="exit := 2"/>
          </Degraded>
        </Fallback>
        <PassEntrance gates="{gates}" gate="{exit}" outward="true"/>
        <ReportGates entry="{entry}" exit="{exit}"/>
      </Sequence>
    </KeepClear>
  </BehaviorTree>

  <BehaviorTree ID="listen">
    <Sequence>
      <ForceSuccess>
        <GoTo to="{post}" tolerance="{room}"/>
      </ForceSuccess>
      <WithHydrophones>
        <Parallel success_count="1">
          <ListenForGate gates="{gates}" frequency_khz="{frequency_khz}" gate="{gate}"/>
          <ForceFailure>
            <Sequence>
              <Script code="half := listen_seconds / 2"/>
              <HoldQuietly seconds="{half}"/>
              <ForceSuccess name="turn, in case a mirrored bearing points into another gate">
                <Timeout msec="12000">
                  <WatchTarget target="{row_end}"/>
                </Timeout>
              </ForceSuccess>
              <HoldQuietly seconds="{half}"/>
            </Sequence>
          </ForceFailure>
        </Parallel>
      </WithHydrophones>
    </Sequence>
  </BehaviorTree>

  <BehaviorTree ID="circle">
    <Sequence>
      <Script code="circle_msec := 1000 * circle_seconds"/>
      <Timeout msec="{circle_msec}">
        <CircleRound centre="{centre}" radius="{circle_radius}" clockwise="{clockwise}" turns="1.05"
                     within="{reach}"/>
      </Timeout>
    </Sequence>
  </BehaviorTree>
  <BehaviorTree ID="choose_the_buoy">
    <Sequence>
      <ReactiveFallback>
        <SubTree ID="weigh_the_buoys" _autoremap="true"/>
        <GoTo name="look further in" to="{far_inside}" tolerance="{room}"/>
      </ReactiveFallback>
      <ReactiveSequence>
        <SubTree ID="weigh_the_buoys" _autoremap="true"/>
        <Inspect object="{doubtful}" _while="in_doubt"/>
      </ReactiveSequence>
    </Sequence>
  </BehaviorTree>
  <BehaviorTree ID="weigh_the_buoys">
    <FindBuoyBeyond likeliest="true" gates="{gates}" color="{buoy_color}" side="{buoy_side}"
                    cone_deg="{cone_deg}" length="{cone_length}" place="{buoy}" chance="{chance}"
                    rival="{rival}" rival_chance="{rival_chance}" in_doubt="{in_doubt}" doubtful="{doubtful}"/>
  </BehaviorTree>
</root>
