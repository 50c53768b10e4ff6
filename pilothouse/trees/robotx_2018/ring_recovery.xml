<?xml version="1.0"?>
<root BTCPP_format="4" main_tree_to_execute="ring_recovery">
  <BehaviorTree ID="ring_recovery">
    <ReactiveSequence>
      <StillLikely object="{buoy}" kind="{buoy_kind}" color="{buoy_color}"/>
      <Sequence>
        <Inspect object="{buoy}"/>
        <GoTo to="{station}" tolerance="{room}"/>
        <Script code="dive_msec := 1000 * dive_seconds; seen := false"/>
        <WithCleanup>
          <Fallback>
            <Timeout msec="{dive_msec}">
              <RetryUntilSuccessful num_attempts="-1">
                <Sequence>
                  <ReactiveFallback>
                    <RingInView _onSuccess="seen := true"/>
                    <ForceFailure>
                      <Sequence>
                        <SwimRoute route="{route}" depth="{depth}"/>
                        <RuleOut object="{buoy}" reason="no ring hangs under it" _skipIf="seen"/>
                      </Sequence>
                    </ForceFailure>
                  </ReactiveFallback>
                  <GraspRing/>
                </Sequence>
              </RetryUntilSuccessful>
            </Timeout>
            <Degraded worth="0.17" reason="the dive timed out with no ring">
              <AlwaysSuccess/>
            </Degraded>
          </Fallback>
          <RecoverSubmarine/>
        </WithCleanup>
      </Sequence>
    </ReactiveSequence>
  </BehaviorTree>
</root>
