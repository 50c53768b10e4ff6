<?xml version="1.0"?>
<root BTCPP_format="4">
  <!-- Reads the bays' symbols, nearest first, until one seems right. Then takes the likeliest. -->
  <BehaviorTree ID="choose_a_bay">
    <Fallback>
      <ReactiveFallback>
        <SubTree ID="take_bay" match="right" _autoremap="true"/>
        <KeepRunningUntilFailure>
          <ReactiveSequence>
            <FindBay match="possible" unvisited="true" color="{color}" shape="{shape}"
                     mouth="{mouth}" bearing_deg="{bearing_deg}"/>
            <LookAt target="{mouth}" distance="{look_distance}" bearing_deg="{bearing_deg}" seconds="{look_seconds}"/>
          </ReactiveSequence>
        </KeepRunningUntilFailure>
      </ReactiveFallback>
      <SubTree ID="take_bay" match="likeliest" _autoremap="true"/>
    </Fallback>
  </BehaviorTree>
  <!-- A symbol is read best from inside its bay. If it proves wrong, the boat leaves for another. -->
  <BehaviorTree ID="enter_the_likeliest_bay">
    <Sequence>
      <ReactiveSequence>
        <SubTree ID="take_bay" match="likeliest" _autoremap="true"/>
        <DockInBay bay="{bay}"/>
      </ReactiveSequence>
      <Script code="worth := 0.3 + 0.7 * chance"/>
      <Degraded worth="{worth}" reason="no bay clearly shows the symbol, so the likeliest is taken"
                _skipIf="chance &gt;= 0.9">
        <AlwaysSuccess/>
      </Degraded>
    </Sequence>
  </BehaviorTree>
  <BehaviorTree ID="take_bay">
    <FindBay match="{match}" color="{color}" shape="{shape}" bay="{bay}" sign="{sign}" front="{front}"
             shown_color="{shown_color}" shown_shape="{shown_shape}" chance="{chance}"/>
  </BehaviorTree>
</root>
