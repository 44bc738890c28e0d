import gc
import weakref

from bot.alerts.filing import event_keys
from bot.jma import read_telegram
from tests.delivery.rig import quake


async def test_an_event_is_shared_while_it_is_in_use_and_freed_afterwards(rig, monkeypatch):
    monkeypatch.setattr("bot.store.archive._CACHED_BYTES", 1)
    await rig.start()
    archive, key = rig.pipeline.intake.archive, event_keys(read_telegram(quake(0)))[0]
    await rig.take(quake(0))
    held = await rig.database.run(archive.event, key)
    await rig.take(*map(quake, range(1, 10)))
    assert await rig.database.run(archive.event, key) is held
    assert await rig.database.run(archive.telegram, held.telegrams[0].digest) is held.telegrams[0]

    freed, digest = weakref.ref(held), held.telegrams[0].digest
    del held
    await rig.take(*map(quake, range(10, 20)))
    gc.collect()
    assert freed() is None
    assert [each.digest for each in (await rig.database.run(archive.event, key)).telegrams] == [digest]
