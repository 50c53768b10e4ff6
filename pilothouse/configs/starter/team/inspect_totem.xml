<?xml version="1.0"?>
<root BTCPP_format="4" main_tree_to_execute="inspect_totem">
  <BehaviorTree ID="inspect_totem">
    <ReactiveSequence>
      <StillLikely object="{totem}" kind="totem"/>
      <Sequence>
        <Fallback>
          <Sequence>
            <CloseIn buoy="{totem}" distance="{distance}" color="{color}"/>
            <SetFact fact="totem_color" value="{color}"/>
            <Report what="totem" field="color" value="{color}"/>
          </Sequence>
          <Degraded worth="0.5" reason="no colour seen">
            <AlwaysSuccess/>
          </Degraded>
        </Fallback>
        <GoRound object="{totem}" radius="{distance}"/>
      </Sequence>
    </ReactiveSequence>
  </BehaviorTree>
</root>
