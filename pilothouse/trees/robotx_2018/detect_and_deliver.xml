<?xml version="1.0"?>
<root BTCPP_format="4" main_tree_to_execute="detect_and_deliver">
  <include path="../common/shooting.xml"/>

  <BehaviorTree ID="detect_and_deliver">
    <ReactiveSequence>
      <StillLikely object="{target}" kind="target"/>
      <Sequence>
        <Fallback name="choose a face">
          <ReactiveFallback>
            <SubTree ID="take_face" match="right" _autoremap="true"/>
            <SubTree ID="look_at_every_side" _autoremap="true"/>
          </ReactiveFallback>
          <Sequence>
            <SubTree ID="take_face" match="likeliest" _autoremap="true"/>
            <!-- A report cannot be taken back, so any other target is tried before this is guessed. -->
            <RuleOut object="{target}" reason="none of its faces can be read" _skipIf="any_read"/>
            <Degraded worth="{chance}" reason="no face clearly shows the symbol, so the likeliest is taken">
              <AlwaysSuccess/>
            </Degraded>
          </Sequence>
          <ForceFailure>
            <RuleOut object="{target}" reason="it has no faces"/>
          </ForceFailure>
        </Fallback>
        <ReportDelivery color="{shown_color}" shape="{shown_shape}"/>
        <Fallback>
          <IfThenElse _failureIf="balls == 0">
            <Sequence>
              <GoTo to="{station}" heading_deg="{heading_deg}"/>
              <ForceSuccess name="the face may have been mapped long ago">
                <SubTree ID="take_face" match="right" _autoremap="true"/>
              </ForceSuccess>
            </Sequence>
            <Parallel success_count="1">
              <KeepStation at="{station}" heading_deg="{heading_deg}" seconds="-1"/>
              <SubTree ID="shoot_the_balls" _autoremap="true"/>
            </Parallel>
            <Sequence name="the station is taken, so shoot from beside it">
              <Script code="face_deg := heading_deg + 180"/>
              <StandOffFrom target="{sign}" distance="{shoot_distance}" bearing_deg="{face_deg}"/>
              <Parallel success_count="1">
                <StandOffFrom target="{sign}" distance="{shoot_distance}" bearing_deg="{face_deg}" seconds="-1"/>
                <SubTree ID="shoot_the_balls" _autoremap="true"/>
              </Parallel>
            </Sequence>
          </IfThenElse>
          <Degraded worth="0.25" reason="the balls could not all be fired">
            <AlwaysSuccess/>
          </Degraded>
        </Fallback>
        <Degraded worth="{code_worth}" reason="its answer comes from a code that was guessed" _skipIf="code_worth &gt;= 1">
          <AlwaysSuccess/>
        </Degraded>
        <Expect points="{points}"/>
      </Sequence>
    </ReactiveSequence>
  </BehaviorTree>

  <!-- It fails when no side is left. A face shows at a slant, so a short way round is enough to tell. -->
  <BehaviorTree ID="look_at_every_side">
    <KeepRunningUntilFailure>
      <ReactiveSequence>
        <FindUnreadSide target="{target}" color="{color}" place="{place}" bearing_deg="{side_deg}"
                        blank_deg="{blank_deg}"/>
        <RuleOut object="{target}" reason="it has no faces" _skipIf="blank_deg &lt; 70"/>
        <LookAt target="{place}" distance="{look_distance}" bearing_deg="{side_deg}" seconds="{look_seconds}"/>
      </ReactiveSequence>
    </KeepRunningUntilFailure>
  </BehaviorTree>
  <BehaviorTree ID="take_face">
    <FindFace match="{match}" from_close="true" chance="{chance}" any_read="{any_read}" target="{target}" color="{color}" shape="{shape}"
              distance="{shoot_distance}" sign="{sign}" station="{station}" heading_deg="{heading_deg}"
              shown_color="{shown_color}" shown_shape="{shown_shape}"/>
  </BehaviorTree>
</root>
