<?xml version="1.0"?>
<root BTCPP_format="4" main_tree_to_execute="obstacle_field">
  <BehaviorTree ID="obstacle_field">
    <Sequence>
      <Script code="circled := 0; points := 0"/>
      <!-- The totems are circled on the way across. -->
      <Parallel success_count="1">
        <WatchSides field="{field}"/>
        <Sequence>
          <SubTree ID="circle_the_totems" _autoremap="true" _skipIf="!time_for_totems"/>
          <CrossField field="{field}"/>
        </Sequence>
      </Parallel>
      <Script code="points += crossing_points"/>
      <Expect points="{points}"/>
      <Degraded worth="{code_worth}" reason="its answer comes from a code that was guessed" _skipIf="code_worth &gt;= 1">
        <AlwaysSuccess/>
      </Degraded>
    </Sequence>
  </BehaviorTree>

  <BehaviorTree ID="circle_the_totems">
    <Sequence>
      <Script code="circle_msec := 1000 * circle_seconds"/>
      <ForEachColor colors="{order}" clockwise_colors="{clockwise}" color="{color}" clockwise="{this_way}">
        <Fallback>
          <Sequence>
            <SubTree ID="choose_the_totem" totem="{totem}" _autoremap="true"/>
            <RetryUntilSuccessful num_attempts="2">
              <Timeout msec="{circle_msec}">
                <CircleTotem totem="{totem}" radius="{circle_radius}" clockwise="{this_way}" within="{reach}"
                             count="{circled}"/>
              </Timeout>
            </RetryUntilSuccessful>
            <Script code="points := circled * points_per_totem"/>
            <Expect points="{points}"/>
          </Sequence>
          <Degraded worth="0.95" reason="a totem was not found or could not be circled">
            <AlwaysSuccess/>
          </Degraded>
        </Fallback>
      </ForEachColor>
    </Sequence>
  </BehaviorTree>

  <BehaviorTree ID="choose_the_totem">
    <Sequence>
      <ReactiveSequence>
        <FindTotem likeliest="true" field="{field}" color="{color}" order="{order}" totem="{totem}"
                   chance="{chance}" in_doubt="{in_doubt}" doubtful="{doubtful}"/>
        <Inspect object="{doubtful}" seconds="{look_seconds}" _while="in_doubt"/>
      </ReactiveSequence>
      <Script code="worth := 0.5 + 0.5 * chance"/>
      <Degraded worth="{worth}" reason="a totem's colour stayed in doubt" _skipIf="chance &gt;= 0.85">
        <AlwaysSuccess/>
      </Degraded>
    </Sequence>
  </BehaviorTree>
</root>
