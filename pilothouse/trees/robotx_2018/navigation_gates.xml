<?xml version="1.0"?>
<root BTCPP_format="4" main_tree_to_execute="navigation_gates">
  <BehaviorTree ID="navigation_gates">
    <Sequence>
      <ReactiveSequence>
        <StillOpensWith gate="{start_gate}" rules="{rules}"/>
        <Sequence>
          <Fallback name="learn which way the gate faces">
            <ReadGateColors gate="{start_gate}" rules="{rules}"/>
            <Degraded worth="{no_color_worth}" reason="no colour seen, so the direction is a guess">
              <AlwaysSuccess/>
            </Degraded>
          </Fallback>
          <PassGate name="start gate" gate="{start_gate}" rules="{rules}" count="{passed}"/>
        </Sequence>
      </ReactiveSequence>
      <Expect points="{points_per_gate}"/>
      <SubTree ID="end_gate" _autoremap="true" _skipIf="passed &gt;= 2"/>
      <SubTree ID="both_ways_if_in_doubt" _autoremap="true" _skipIf="!both_ways"/>
      <Script code="points := 2 * points_per_gate"/>
      <Expect points="{points}"/>
      <CloseGates/>
    </Sequence>
  </BehaviorTree>

  <BehaviorTree ID="end_gate">
    <Fallback>
      <Sequence>
        <Script code="found := false; askew := false; crossed := 0"/>
        <SubTree ID="every_gate_beyond" lone_buoys="false" _autoremap="true"/>
        <ScriptCondition code="found"/>
        <!-- A run scores nothing until the true start gate is passed, so a rival to it is run too. -->
        <ForceSuccess>
          <Sequence>
            <FindEarlierGate before="{next}" rules="{rules}" gate="{true_start}"/>
            <Say text="another gate may be the start gate; running that one too"/>
            <SubTree ID="both_in_order" start_gate="{next}" _autoremap="true"/>
          </Sequence>
        </ForceSuccess>
      </Sequence>
      <SubTree ID="start_gate_astern" _autoremap="true"/>
      <Degraded worth="0.85" reason="only one buoy of the end gate, or of an earlier one, seen">
        <Sequence>
          <ForceSuccess>
            <Sequence _onSuccess="crossed += 1">
              <FindEarlierGate before="{start_gate}" rules="{rules}" lone_buoys="true" gate="{true_start}"/>
              <SubTree ID="both_in_order" _autoremap="true"/>
            </Sequence>
          </ForceSuccess>
          <SubTree ID="every_gate_beyond" lone_buoys="true" _autoremap="true"/>
          <ScriptCondition code="crossed &gt; 0"/>
        </Sequence>
      </Degraded>
      <Degraded worth="0.6" reason="no end gate seen; the boat ran straight on from the start">
        <RuleOut gate="{start_gate}" reason="no end gate lies beyond it"/>
      </Degraded>
    </Fallback>
  </BehaviorTree>
  <!-- Any of them may be the real one, and crossing a stray pair of buoys costs only time. -->
  <BehaviorTree ID="every_gate_beyond">
    <ForceSuccess>
      <Repeat num_cycles="5">
        <WhileDoElse>
          <Fallback>
            <FindNextGate rules="{rules}" after="{start_gate}" lone_buoys="{lone_buoys}" gate="{next}" sure="{sure}"
                          square="{square}" in_doubt="{in_doubt}" doubtful="{doubtful}"/>
            <FindNextGate rules="{rules}" gate="{next}" sure="{sure}" square="{square}"/>
          </Fallback>
          <Fallback>
            <PassGate gate="{next}" rules="{rules}" beyond="1"
                      _onSuccess="found := found || sure; askew := !square; crossed += 1"/>
            <SkipGate gate="{next}"/>
          </Fallback>
          <ForceFailure>
            <Sequence>
              <LookBeyondGate name="the last one may be the true start" rules="{rules}" _successIf="!askew"/>
              <LookBeyondGate rules="{rules}" gate="{start_gate}" _successIf="found"/>
              <Inspect object="{doubtful}" _while="in_doubt &amp;&amp; !found"/>
            </Sequence>
          </ForceFailure>
        </WhileDoElse>
      </Repeat>
    </ForceSuccess>
  </BehaviorTree>
  <BehaviorTree ID="both_ways_if_in_doubt">
    <Fallback>
      <GatesFaceRight rules="{rules}" way_back="{start_gate}"/>
      <ForceSuccess>
        <Sequence>
          <Say text="no colour bears that direction out; running the gates the other way too"/>
          <ForgetGates/>
          <PassGate gate="{start_gate}" rules="{rules}"/>
          <SubTree ID="end_gate" _autoremap="true"/>
        </Sequence>
      </ForceSuccess>
    </Fallback>
  </BehaviorTree>

  <!-- The gate just passed may itself have been the end gate. -->
  <BehaviorTree ID="start_gate_astern">
    <Sequence>
      <ReactiveFallback>
        <FindEarlierGate before="{start_gate}" rules="{rules}" gate="{true_start}"/>
        <ForceFailure>
          <LookBeyondGate rules="{rules}" gate="{start_gate}" behind="true"/>
        </ForceFailure>
      </ReactiveFallback>
      <Say text="that was the end gate; running both in order"/>
      <SubTree ID="both_in_order" _autoremap="true"/>
    </Sequence>
  </BehaviorTree>
  <BehaviorTree ID="both_in_order">
    <Sequence>
      <ForgetGates/>
      <PassGate gate="{true_start}" rules="{rules}"/>
      <PassGate gate="{start_gate}" rules="{rules}" beyond="1"/>
    </Sequence>
  </BehaviorTree>
</root>
