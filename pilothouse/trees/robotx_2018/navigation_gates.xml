<?xml version="1.0"?>
<root BTCPP_format="4" main_tree_to_execute="navigation_gates">
  <BehaviorTree ID="navigation_gates">
    <Sequence>
      <Script code="finished := false; beyond := 0; enough := both_ways ? 1.0 : 0.4"/>
      <!-- Nothing else scores until the true gates are passed, so a likely rival is run too. -->
      <Repeat num_cycles="10" _while="!finished">
        <Sequence>
          <SeekGate rules="{rules}" enough="{enough}" may_search="{may_search}" gate="{next}" lines="{lines}"
                    finished="{finished}" chance="{chance}" buoys_seen="{buoys_seen}" colored="{colored}"/>
          <SubTree ID="pass_the_gate" _autoremap="true" _skipIf="finished"/>
        </Sequence>
      </Repeat>
      <Script code="points := 2 * points_per_gate"/>
      <Expect points="{points}"/>
      <SubTree ID="note_doubts" _autoremap="true"/>
      <CloseGates/>
    </Sequence>
  </BehaviorTree>

  <BehaviorTree ID="pass_the_gate">
    <KeepClear lines="{lines}">
      <ReactiveFallback>
        <Inverter>
          <GateIsDue gate="{next}" rules="{rules}"/>
        </Inverter>
        <Sequence>
          <PassGate gate="{next}" beyond="{beyond}" _onSuccess="beyond := 1"/>
          <Expect points="{points_per_gate}"/>
        </Sequence>
      </ReactiveFallback>
    </KeepClear>
  </BehaviorTree>

  <BehaviorTree ID="note_doubts">
    <Sequence>
      <Degraded worth="{no_color_worth}" reason="no colour seen, so the direction is a guess" _skipIf="colored">
        <AlwaysSuccess/>
      </Degraded>
      <Degraded worth="0.85" reason="only one buoy of the end gate, or of an earlier one, seen"
                _skipIf="buoys_seen != 3">
        <AlwaysSuccess/>
      </Degraded>
      <Degraded worth="0.6" reason="no end gate seen; the boat ran straight on from the start"
                _skipIf="buoys_seen &gt; 2">
        <AlwaysSuccess/>
      </Degraded>
      <Degraded worth="{chance}" reason="which buoys are the gates stayed in doubt"
                _skipIf="chance &gt;= 0.8 * enough || buoys_seen &lt;= 2">
        <AlwaysSuccess/>
      </Degraded>
    </Sequence>
  </BehaviorTree>
</root>
