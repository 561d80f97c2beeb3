<!-- The built-in cart-pole, as MJCF. docs/plants.md shows how to serve it. -->
<mujoco model="mjcf-cart-pole">
  <compiler angle="radian"/>
  <!-- The timestep is also the default sample period. -->
  <option timestep="0.002" gravity="0 0 -9.8" integrator="RK4">
    <flag contact="disable"/>
  </option>

  <worldbody>
    <body name="cart">
      <!-- A joint's range becomes its trip limits. -->
      <joint name="cart" type="slide" axis="1 0 0" limited="true" range="-2.4 2.4"/>
      <geom type="box" size="0.15 0.1 0.05" mass="1"/>
      <body name="pole">
        <joint name="pole" type="hinge" axis="0 1 0" limited="true" range="-0.6 0.6"/>
        <!-- A thin uniform rod of 0.1 kg and 1 m has an inertia of 0.1 / 12 about its middle. -->
        <inertial pos="0 0 0.5" mass="0.1" diaginertia="0.008333333333333 0.008333333333333 1e-6"/>
        <geom type="capsule" fromto="0 0 0 0 0 1" size="0.01"/>
      </body>
    </body>
  </worldbody>

  <actuator>
    <motor name="force" joint="cart" ctrllimited="true" ctrlrange="-10 10"/>
  </actuator>

  <!-- Every attempt starts from the first keyframe. -->
  <keyframe>
    <key name="leaning" qpos="0 0.05"/>
  </keyframe>
</mujoco>
