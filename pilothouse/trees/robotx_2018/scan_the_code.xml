<?xml version="1.0"?>
<root BTCPP_format="4" main_tree_to_execute="scan_the_code">
  <include path="../common/light_tower.xml"/>

  <BehaviorTree ID="scan_the_code">
    <ReactiveSequence>
      <StillLikely object="{tower}" kind="light_tower"/>
      <Sequence>
        <Script code="confidence := 0.0"/>
        <SubTree ID="read_the_code" code="{code}" _autoremap="true"/>
        <SetFact fact="code" value="{code}" confidence="{confidence}"/>
        <!-- Judges may take only the first report, so a doubtful one waits if there is time. -->
        <ComeBackLater reason="the code is in doubt" seconds="{come_back_after}"
                       _skipIf="confidence &gt;= 0.8 || @time_left &lt; come_back_after + 200"/>
        <ReportCode code="{code}"/>
        <Expect points="{points}"/>
      </Sequence>
    </ReactiveSequence>
  </BehaviorTree>
</root>
