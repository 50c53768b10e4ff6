import pymap3d
import pytest

from pilothouse.world.geodesy import Origin
from pilothouse.world.geometry import Point


@pytest.mark.parametrize("place", [Point(2100, -2100), Point(-3000, 0), Point(0, 3000)])
@pytest.mark.parametrize(("lat", "lon"), [(21.3, -157.9), (-33.7, 150.7), (60, 179.99)])
def test_agrees_with_the_exact_conversion_to_a_centimetre_at_3_km(lat, lon, place):
    origin = Origin(lat=lat, lon=lon)
    fix = origin.to_geodetic(place)
    assert pymap3d.geodetic2ned(*fix, 0, lat, lon, 0)[:2] == pytest.approx(place, abs=0.01)
    assert origin.to_local(*fix) == pytest.approx(place, abs=1e-6)
