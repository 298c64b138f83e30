<?xml version="1.0"?>
<opsa-mef>
  <define-fault-tree name="brake">
    <define-gate name="top">
      <or><gate name="front.fails"/><basic-event name="supply"/><gate name="parked"/></or>
    </define-gate>
    <define-gate name="parked">
      <and><not><house-event name="moving"/></not><basic-event name="pump"/></and>
    </define-gate>
    <define-component name="front" role="private">
      <define-gate name="fails">
        <atleast min="3"><basic-event name="pump"/><basic-event name="valve"/><house-event name="moving"/><house-event name="wet"/></atleast>
      </define-gate>
      <define-basic-event name="pump"><uniform-deviate><float value="0.1"/><float value="0.3"/></uniform-deviate></define-basic-event>
      <define-basic-event name="valve" role="public"><beta-deviate><int value="25"/><int value="75"/></beta-deviate></define-basic-event>
    </define-component>
  </define-fault-tree>
  <model-data>
    <define-house-event name="moving"><constant value="true"/></define-house-event>
    <define-house-event name="wet"/>
    <define-basic-event name="pump"><float value="0.9"/></define-basic-event>
    <define-parameter name="rate"><gamma-deviate><int value="2"/><float value="1e-6"/></gamma-deviate></define-parameter>
    <define-basic-event name="supply">
      <exponential><mul><int value="2"/><parameter name="rate"/></mul><system-mission-time/></exponential>
    </define-basic-event>
  </model-data>
</opsa-mef>
