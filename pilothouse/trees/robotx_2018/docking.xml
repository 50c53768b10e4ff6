<?xml version="1.0"?>
<root BTCPP_format="4" main_tree_to_execute="docking">
  <include path="../common/bays.xml"/>

  <BehaviorTree ID="docking">
    <Sequence>
      <SubTree ID="choose_a_bay" bay="{bay}" front="{front}" shown_color="{shown_color}"
               shown_shape="{shown_shape}" _autoremap="true"/>
      <Script code="stay := hold_seconds + 1; reported := false"/>
      <WhileDoElse>
        <IsLimping/>
        <Degraded worth="0.125" reason="a limping boat would strike the bay's sides, so it only reports">
          <ReportDock color="{shown_color}" shape="{shown_shape}" _successIf="reported"/>
        </Degraded>
        <Sequence>
          <SubTree ID="enter_the_likeliest_bay" _autoremap="true"/>
          <ReportDock color="{shown_color}" shape="{shown_shape}" _onSuccess="reported := true"/>
          <DockInBay bay="{bay}" seconds="{stay}"/>
        </Sequence>
      </WhileDoElse>
      <GoTo name="back out" to="{front}" tolerance="{look_distance}" stop="false"/>
      <Degraded worth="{code_worth}" reason="its answer comes from a code that was guessed" _skipIf="code_worth &gt;= 1">
        <AlwaysSuccess/>
      </Degraded>
      <Expect points="{points}"/>
    </Sequence>
  </BehaviorTree>
</root>
