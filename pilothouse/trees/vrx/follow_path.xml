<?xml version="1.0"?>
<root BTCPP_format="4" main_tree_to_execute="follow_path">
  <BehaviorTree ID="follow_path">
    <Sequence>
      <ForgetGates _skipIf="!afresh"/>
      <ReactiveSequence>
        <StillOpensWith gate="{first_gate}" rules="{rules}"/>
        <Sequence>
          <ForceSuccess>
            <ReadGateColors gate="{first_gate}" rules="{rules}"/>
          </ForceSuccess>
          <SubTree ID="take_gate" gate="{first_gate}" _autoremap="true"/>
          <Repeat name="the rest of the channel" num_cycles="-1" _while="!finished">
            <WhileDoElse>
              <FindNextGate rules="{rules}" lone_buoys="true" gate="{gate}"/>
              <Fallback>
                <SubTree ID="take_gate" _autoremap="true"/>
                <Degraded worth="0.98" reason="a gate is blocked, and was left out">
                  <SkipGate gate="{gate}"/>
                </Degraded>
              </Fallback>
              <LookBeyondGate rules="{rules}" _onSuccess="finished := true"/>
            </WhileDoElse>
          </Repeat>
        </Sequence>
      </ReactiveSequence>
      <CloseGates/>
    </Sequence>
  </BehaviorTree>

  <BehaviorTree ID="take_gate">
    <Sequence>
      <PassGate gate="{gate}" rules="{rules}" count="{passed}"/>
      <Script code="points := passed * points_per_gate; finished := false"/>
      <Expect points="{points}"/>
      <Fallback>
        <GateIsWhole gate="{gate}"/>
        <Degraded worth="0.95" reason="a buoy is missing, so its side of the gate is a guess">
          <AlwaysSuccess/>
        </Degraded>
      </Fallback>
      <Fallback>
        <GateHasColor gate="{gate}"/>
        <Degraded worth="0.9" reason="a gate has no colour, so its direction is a guess">
          <AlwaysSuccess/>
        </Degraded>
      </Fallback>
      <ForceSuccess>
        <Sequence name="last gate" _onSuccess="finished := true">
          <GateHasColor gate="{gate}" color="{end_color}"/>
          <Inverter name="unless that colour was misread">
            <FindNextGate rules="{rules}"/>
          </Inverter>
        </Sequence>
      </ForceSuccess>
    </Sequence>
  </BehaviorTree>
</root>
