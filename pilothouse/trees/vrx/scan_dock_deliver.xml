<?xml version="1.0"?>
<root BTCPP_format="4" main_tree_to_execute="scan_dock_deliver">
  <include path="../common/light_tower.xml"/>
  <include path="../common/bays.xml"/>
  <include path="../common/shooting.xml"/>

  <BehaviorTree ID="scan_dock_deliver">
    <Sequence>
      <Sequence name="scan" _skipIf="scanned">
        <Script code="confidence := 0.0"/>
        <SubTree ID="read_the_code" _autoremap="true"/>
        <ReportCode code="{code}"/>
        <SetFact fact="code" value="{code}" confidence="{confidence}"/>
        <Expect points="{code_points}"/>
        <Fallback>
          <FindBay match="any"/>
          <ComeBackLater reason="the dock has yet to be found" seconds="0"/>
        </Fallback>
      </Sequence>
      <SymbolFromCode code="{code}" color="{color}" shape="{shape}"/>
      <SubTree ID="choose_a_bay" bay="{bay}" sign="{sign}" front="{front}" _autoremap="true"/>
      <SubTree ID="enter_the_likeliest_bay" _autoremap="true"/>
      <Script code="stay_msec := 1000 * (hold_seconds + 1)"/>
      <Parallel name="shoot from the bay" success_count="2">
        <DockInBay bay="{bay}" seconds="-1"/>
        <Sleep msec="{stay_msec}"/>
        <Fallback>
          <SubTree ID="shoot_the_balls" _autoremap="true" _failureIf="balls == 0"/>
          <Degraded worth="0.45" reason="the balls could not all be fired">
            <AlwaysSuccess/>
          </Degraded>
        </Fallback>
      </Parallel>
      <GoTo name="back out" to="{front}" tolerance="{look_distance}" stop="false"/>
      <Expect points="{points}"/>
    </Sequence>
  </BehaviorTree>
</root>
