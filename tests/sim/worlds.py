"""A tiny world in VRX's form: a channel model that holds two gates."""

WORLD = """<?xml version="1.0"?>
<sdf version="1.9">
<world name="pond">
  <spherical_coordinates>
    <latitude_deg>-33.724223</latitude_deg>
    <longitude_deg>150.679736</longitude_deg>
  </spherical_coordinates>
  <include><uri>model://channel</uri><pose>-500 200 0 0 0 1.5707963268</pose></include>
  <plugin name="wind">
    <wind_direction>180</wind_direction>
    <wind_mean_velocity>5.5</wind_mean_velocity>
    <var_wind_gain_constants>1.5</var_wind_gain_constants>
  </plugin>
  <plugin name="scoring">
    <task_name>follow_path</task_name>
    <running_state_duration>240</running_state_duration>
    <course_name>channel</course_name>
    <gates>
      <gate><left_marker>red_0</left_marker><right_marker>green_0</right_marker></gate>
      <gate><left_marker>red_1</left_marker><right_marker>green_1</right_marker></gate>
    </gates>
  </plugin>
</world>
</sdf>
"""


def include(uri, name="", pose="0 0 0 0 0 0"):
    return f"<include><name>{name}</name><uri>{uri}</uri><pose>{pose}</pose></include>\n"


def model(name, body):
    return f'<?xml version="1.0"?>\n<sdf><model name="{name}">\n{body}</model></sdf>\n'


CHANNEL = model(
    "channel",
    include("model://mb_marker_buoy_red", "red_0", "0 -8 0 0 0 0")
    + include("model://mb_marker_buoy_white", "green_0", "0 8 0 0 0 0")
    + include("model://mb_marker_buoy_red", "red_1", "30 -8 0 0 0 0")
    + include("model://mb_marker_buoy_green", "green_1", "30 8 0 0 0 0"),
)


def write_world(folder, world=WORLD, **models):
    for name, text in ({"channel": CHANNEL} | models).items():
        (folder / "parts" / name).mkdir(parents=True, exist_ok=True)
        (folder / "parts" / name / "model.sdf").write_text(text)
    (folder / "pond.sdf").write_text(world)
    return folder / "pond.sdf", [folder / "parts"]
