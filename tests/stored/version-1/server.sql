-- A server's database of version 1, with a plan that was edited and a job that continues it.
PRAGMA application_id = 1382966383;
PRAGMA user_version = 1;
BEGIN TRANSACTION;
CREATE TABLE files (
    job TEXT NOT NULL REFERENCES jobs (id) ON DELETE CASCADE,
    kind TEXT NOT NULL,
    bytes BLOB NOT NULL,
    PRIMARY KEY (job, kind));
INSERT INTO "files" VALUES('2ab0be5d73a69d321f10ed942697ca88','source',CAST('ID,Name,Latitude,Longitude,Visit days
a,Acorn,52.1,5.1,Mon
' AS BLOB));
INSERT INTO "files" VALUES('2ab0be5d73a69d321f10ed942697ca88','problem',CAST('{
  "version": 1,
  "name": "stored",
  "horizon": {"days": 7, "start": "2027-01-04"},
  "travel": {},
  "depots": [
    {"id": "depot", "lat": 52.09, "lon": 5.11}
  ],
  "vehicles": [
    {"id": "vehicle"}
  ],
  "customers": [
    {"id": "a", "name": "Acorn", "lat": 52.1, "lon": 5.1, "visits": {"patterns": [["mon"]]}}
  ],
  "rules": {"move_visits": 2, "skip_visits": true, "stand_ins": true}
}
' AS BLOB));
INSERT INTO "files" VALUES('7bf709b98a0eb48c188b80d143945d9b','source',CAST('ID,Name,Latitude,Longitude,Visit days
a,Acorn,52.1,5.1,Mon
' AS BLOB));
INSERT INTO "files" VALUES('7bf709b98a0eb48c188b80d143945d9b','old_plan',CAST('{
  "version": 1,
  "problem": "stored",
  "start": "2027-01-04",
  "status": "feasible",
  "cost": 3.393077908,
  "lower_bound": null,
  "routes": [
    {
      "day": 2,
      "vehicle": "vehicle",
      "departure": 0,
      "return": 5.089616863,
      "distance": 3.393077908,
      "stops": [
        {"kind": "customer", "id": "a", "name": "Acorn", "arrival": 2.544808431, "start": 2.544808431, "departure": 2.544808431}
      ]
    }
  ],
  "unserved": [],
  "exceptions": [
    {"id": "a", "kind": "moved", "due": 1, "day": 2, "detail": "is due on Mon 2027-01-04, and was moved by hand to Tue 2027-01-05"}
  ]
}
' AS BLOB));
CREATE TABLE jobs (
    number INTEGER PRIMARY KEY AUTOINCREMENT,
    id TEXT NOT NULL UNIQUE,
    created TEXT NOT NULL DEFAULT (strftime('%Y-%m-%dT%H:%M:%SZ', 'now')),
    state TEXT NOT NULL DEFAULT 'queued',
    starts INTEGER NOT NULL DEFAULT 0,
    is_stopped INTEGER NOT NULL DEFAULT 0,
    is_on_roads INTEGER NOT NULL DEFAULT 0,
    message TEXT NOT NULL DEFAULT '',
    facts TEXT NOT NULL,
    flags TEXT NOT NULL,
    details TEXT NOT NULL DEFAULT '{}');
INSERT INTO "jobs" VALUES(1,'2ab0be5d73a69d321f10ed942697ca88','2026-12-24T14:23:58Z','done',1,0,0,'','{"after":null,"customers":1,"days":7,"start":"2027-01-04","title":"stored"}','[["depot","52.09,5.11"],["start","2027-01-04"],["days","7"],["iterations","100"],["name","stored.csv"]]','{"vehicles":["vehicle"],"warnings":[]}');
INSERT INTO "jobs" VALUES(2,'7bf709b98a0eb48c188b80d143945d9b','2026-12-24T14:23:58Z','queued',0,0,0,'','{"after":"2ab0be5d73a69d321f10ed942697ca88","customers":1,"days":7,"start":"2027-01-04","title":"stored"}','[["after","2ab0be5d73a69d321f10ed942697ca88"],["depot","52.09,5.11"],["start","2027-01-04"],["days","7"],["iterations","100"],["name","stored.csv"]]','{}');
CREATE TABLE revisions (
    number INTEGER PRIMARY KEY AUTOINCREMENT,
    job TEXT NOT NULL REFERENCES jobs (id) ON DELETE CASCADE,
    figures TEXT NOT NULL,
    notes TEXT NOT NULL,
    plan BLOB);
INSERT INTO "revisions" VALUES(1,'2ab0be5d73a69d321f10ed942697ca88','{"broken_rules":0,"cost":3.393077908498716,"status":"feasible","unserved":0}','{}',CAST('{
  "version": 1,
  "problem": "stored",
  "start": "2027-01-04",
  "status": "feasible",
  "cost": 3.393077908,
  "lower_bound": null,
  "routes": [
    {
      "day": 1,
      "vehicle": "vehicle",
      "departure": 0,
      "return": 5.089616863,
      "distance": 3.393077908,
      "stops": [
        {"kind": "customer", "id": "a", "name": "Acorn", "arrival": 2.544808431, "start": 2.544808431, "departure": 2.544808431}
      ]
    }
  ],
  "unserved": [],
  "exceptions": []
}
' AS BLOB));
INSERT INTO "revisions" VALUES(2,'2ab0be5d73a69d321f10ed942697ca88','{"broken_rules":0,"cost":3.393077908498716,"status":"feasible","unserved":0}','{"lockDays":["a"]}',CAST('{
  "version": 1,
  "problem": "stored",
  "start": "2027-01-04",
  "status": "feasible",
  "cost": 3.393077908,
  "lower_bound": null,
  "routes": [
    {
      "day": 2,
      "vehicle": "vehicle",
      "departure": 0,
      "return": 5.089616863,
      "distance": 3.393077908,
      "stops": [
        {"kind": "customer", "id": "a", "name": "Acorn", "arrival": 2.544808431, "start": 2.544808431, "departure": 2.544808431}
      ]
    }
  ],
  "unserved": [],
  "exceptions": [
    {"id": "a", "kind": "moved", "due": 1, "day": 2, "detail": "is due on Mon 2027-01-04, and was moved by hand to Tue 2027-01-05"}
  ]
}
' AS BLOB));
CREATE TABLE settings (name TEXT PRIMARY KEY, value TEXT NOT NULL);
CREATE INDEX jobs_by_state ON jobs (state);
CREATE INDEX revisions_by_job ON revisions (job);
DELETE FROM "sqlite_sequence";
INSERT INTO "sqlite_sequence" VALUES('jobs',2);
INSERT INTO "sqlite_sequence" VALUES('revisions',3);
COMMIT;
