<root BTCPP_format="4">
  <BehaviorTree ID="survey">
    <Sequence>
      <GoTo to="20;0"/>
      <GoTo to="20;20"/>
    </Sequence>
  </BehaviorTree>
</root>
