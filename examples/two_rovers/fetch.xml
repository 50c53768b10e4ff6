<root BTCPP_format="4">
  <BehaviorTree ID="fetch">
    <GoTo to="0;-10"/>
  </BehaviorTree>
</root>
