<?xml version="1.0"?>
<root BTCPP_format="4">
  <!-- Leaves the colours in {code}, and the chance that they are right in {confidence}. -->
  <BehaviorTree ID="read_the_code">
    <Fallback>
      <Parallel success_count="2">
        <SubTree ID="read_from" side_deg="{sunny_side_deg}" _autoremap="true"/>
        <Fallback>
          <WatchForLight tower="{tower}"/>
          <RuleOut object="{tower}" reason="it shows no light"/>
        </Fallback>
      </Parallel>
      <Degraded worth="0.95" reason="the code could be read only from the other side">
        <SubTree ID="read_from" side_deg="{far_side_deg}" _autoremap="true"/>
      </Degraded>
      <Degraded worth="{confidence}" reason="part of the code was seen, and the rest filled in">
        <GuessCode colors="{colors}" glimpsed="{glimpsed}" code="{code}" confidence="{confidence}"/>
      </Degraded>
      <Degraded worth="{confidence}" reason="no sequence seen, so the code is a guess">
        <GuessCode colors="{colors}" code="{code}" confidence="{confidence}"/>
      </Degraded>
    </Fallback>
  </BehaviorTree>

  <BehaviorTree ID="read_from">
    <Parallel success_count="1">
      <ReadCode tower="{tower}" colors="{colors}" color_seconds="{color_seconds}" votes="{votes}"
                glimpsed="{glimpsed}" code="{code}" _onSuccess="confidence := 1.0"/>
      <ForceFailure>
        <Fallback>
          <StandOffFrom target="{tower_place}" distance="{tower_distance}" bearing_deg="{side_deg}"
                        seconds="{read_seconds}"/>
          <WatchTarget name="that side cannot be reached" target="{tower_place}" seconds="{read_seconds}"/>
        </Fallback>
      </ForceFailure>
    </Parallel>
  </BehaviorTree>
</root>
